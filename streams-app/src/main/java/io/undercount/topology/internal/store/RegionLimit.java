package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Rejected;
import io.undercount.topology.internal.SubjectMessage;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps reports that come straight from Kafka from bringing a partition more regions than its share of the heap can hold. */
final class RegionLimit {
    /** Hashing spreads regions a little unevenly, and all that a load could bring must fit. */
    private static final double MARGIN = 1.2;

    private static final String PREFIX = Subject.Kind.REGION + "/";

    private final Supplier<List<String>> stored;
    private final long most;
    private final double share;
    private final Consumer<Rejected> rejects;
    private @Nullable Set<String> known;

    RegionLimit(Supplier<List<String>> stored, long most, int partitions, Consumer<Rejected> rejects) {
        this.stored = stored;
        this.most = most;
        this.rejects = rejects;
        share = MARGIN * most / partitions;
    }

    /** If a chunk may not be stored, one reject stands for its reports. */
    boolean admits(String chunk) {
        if (known == null) {
            known = new HashSet<>(stored.get());
        }
        if (known.size() < share || !chunk.startsWith(PREFIX) || known.contains(SubjectMessage.subjectKey(chunk))) {
            return true;
        }
        rejects.accept(Rejected.newBuilder()
                .setPlace("the reports of " + Subject.of(chunk).name())
                .setReason(String.format(
                        Locale.ROOT,
                        "the service has about %,d regions, which is the most for its heap. These reports are still in their input topic; if they are of a place, raise -Xmx in JAVA_OPTS and send them again",
                        most))
                .build());
        return false;
    }

    void add(String subject) {
        if (known != null && subject.startsWith(PREFIX)) {
            known.add(subject);
        }
    }

    void countAgain() {
        known = null;
    }
}
