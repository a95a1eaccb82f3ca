package io.undercount.topology.internal.schedule;

import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.store.DirtySubjects;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The barriers that a task has yet to answer. */
final class WaitingBarriers {
    private final List<Barrier> waiting = new ArrayList<>();
    private final DirtySubjects dirty;

    /** It comes after the subjects with earlier tickets, and after the loads that were in hand when it came. */
    private static final class Barrier {
        private final String key;
        private final Set<String> loads;
        private long ticket;

        Barrier(String key, Set<String> loads, long ticket) {
            this.key = key;
            this.loads = new HashSet<>(loads);
            this.ticket = ticket;
        }

        boolean follows(DirtySubjects.Entry entry) {
            return entry.ticket < ticket && !(entry.is(Subject.Kind.SCENARIO) && key.endsWith(ResultSync.WITHOUT_FITS));
        }
    }

    WaitingBarriers(DirtySubjects dirty) {
        this.dirty = dirty;
    }

    void add(String key, Set<String> loadsInHand) {
        waiting.add(new Barrier(key, loadsInHand, dirty.nextTicket()));
    }

    /** Whether someone waits for results. */
    boolean awaitResults() {
        return waiting.stream().anyMatch(barrier -> !barrier.key.endsWith(ResultSync.ONLY_STORED));
    }

    /** Hands over the keys of those before which all is done. */
    void answer(Set<String> loadsInHand, Consumer<String> keys) {
        waiting.removeIf(barrier -> {
            if (barrier.loads.retainAll(loadsInHand)) {
                barrier.ticket = dirty.nextTicket();
            }
            boolean done = barrier.loads.isEmpty()
                    && (barrier.key.endsWith(ResultSync.ONLY_STORED)
                            || Stream.of(DirtySubjects.Stage.values())
                                    .allMatch(stage ->
                                            dirty.waiting(stage).stream().noneMatch(barrier::follows)));
            if (done) {
                keys.accept(barrier.key);
            }
            return done;
        });
    }
}
