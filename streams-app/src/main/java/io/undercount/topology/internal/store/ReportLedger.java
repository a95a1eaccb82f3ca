package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.avro.LoadState;
import io.undercount.avro.Rejected;
import io.undercount.schemas.internal.HeapShare;
import io.undercount.topology.internal.SubjectMessage;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Brings what arrives on a partition into its chunks. A load's reports are staged until it has been committed and all of
 * them have come. They are then applied, or later withdrawn, a few chunks at a time.
 */
public final class ReportLedger {
    private static final int CHUNKS_IN_A_STEP = 100;

    private final LoadStore loads;
    private final PendingPageStore pending;
    private final PendingPageStore pendingOfLoads;
    private final DirtySubjects dirty;
    private final RegionLimit regions;

    /** The loads that have work left, in the order of their turns, each with the subject that it has reached. */
    private final Map<String, String> due = new LinkedHashMap<>();

    /** Those that repeat a load which has work left, or has not come yet, as in a replay. */
    private final Set<String> waiting = new LinkedHashSet<>();

    /** When the first load became due. All their subjects count as waiting since then. */
    private long dueSince;

    public ReportLedger(
            ProcessingContext context,
            ReportStore reports,
            DirtySubjects dirty,
            int partitions,
            Consumer<Rejected> rejects) {
        regions = new RegionLimit(reports::regions, HeapShare.mostRegions(), partitions, rejects);
        this.dirty = dirty;
        dueSince = context.currentSystemTimeMs();
        loads = new LoadStore(context, reports);
        pending = PendingPageStore.ofReports(context);
        pendingOfLoads = PendingPageStore.ofLoads(context);
        waiting.addAll(loads.waiting());
        loads.due()
                .forEach(load -> due.put(
                        load, SubjectMessage.subjectKey(loads.progress(load).cursor())));
    }

    /** A page, a tally, a load's event or an erasure. In a {@code backfill}, pages are gathered. */
    public void take(SubjectMessage message, boolean backfill, long now) {
        dueSince = due.isEmpty() ? now : dueSince;
        if (message instanceof SubjectMessage.Page page) {
            if (backfill || !pending.isEmpty()) {
                pending.add(page.observations(), now);
            } else {
                PendingPageStore.read(Stream.of(page.observations()), (chunk, reports) -> add(chunk, reports, now));
            }
        } else if (message instanceof SubjectMessage.LoadPage page) {
            pendingOfLoads.add(page.observations(), now);
        } else if (message instanceof SubjectMessage.Tally tally) {
            LoadStore.Progress was = loads.progress(tally.load());
            update(new LoadStore.Progress(was.link(), was.state(), was.expected(), was.tally() + tally.count(), ""));
        } else if (message instanceof SubjectMessage.LoadEvent event) {
            take(event);
        } else if (message instanceof SubjectMessage.Erasure erasure) {
            file();
            // A load that is whole but not yet applied would bring the reports back.
            advanceUntil(Long.MAX_VALUE);
            loads.erase(erasure.prefix());
            regions.countAgain();
            String subject = SubjectMessage.subjectKey(erasure.prefix());
            dirty.setErased(subject, subject.equals(erasure.prefix()) || dirty.isErased(subject));
            dirty.add(subject, false, now).addAll();
        }
        if (pending.isFull()) {
            file();
        }
        if (pendingOfLoads.isFull()) {
            pendingOfLoads.drain(loads::stage);
        }
    }

    /** Every partition sees a load's events in the same order, so all agree on which came too late. */
    private void take(SubjectMessage.LoadEvent event) {
        LoadStore.Progress was = loads.progress(event.load());
        boolean follows = switch (event.state()) {
            case LOADED, EXPIRED -> was.state() == LoadState.SENDING;
            case UNDONE -> was.state() == LoadState.SENDING || was.state() == LoadState.LOADED;
            default -> false;
        };
        if (follows) {
            update(new LoadStore.Progress(
                    new LoadChains.Link(event.load(), event.base(), event.date()),
                    event.state(),
                    event.count(),
                    was.tally(),
                    ""));
        }
    }

    private void update(LoadStore.Progress progress) {
        String load = progress.link().load();
        loads.put(progress);
        if (progress.state() == LoadState.LOADED ? progress.isWhole() : progress.state() != LoadState.SENDING) {
            pendingOfLoads.drain(loads::stage);
            if (progress.state() == LoadState.EXPIRED
                    || due.containsKey(load)
                    || isDone(progress.link().base())) {
                setDue(load);
            } else {
                loads.setWaiting(load, true);
                waiting.add(load);
            }
        }
    }

    private boolean isDone(String base) {
        return base.isEmpty()
                || (!due.containsKey(base)
                        && !waiting.contains(base)
                        && loads.progress(base).isWhole());
    }

    private void setDue(String load) {
        if (waiting.remove(load)) {
            loads.setWaiting(load, false);
        }
        loads.setDue(load, true);
        due.putIfAbsent(load, "");
    }

    /** Puts the reports that belong to no load into their chunks. */
    public void file() {
        pending.drain((chunk, reports) -> add(chunk, reports, pending.since()));
    }

    private void add(String chunk, Chunk reports, long since) {
        if (regions.admits(chunk) && loads.addDirectly(chunk, reports)) {
            changed(chunk, since);
        }
    }

    /** Loads take turns, so that a large one holds up no other. */
    public void advanceUntil(long deadlineNanos) {
        while (!due.isEmpty() && System.nanoTime() < deadlineNanos) {
            String load = due.keySet().iterator().next();
            due.remove(load);
            LoadStore.Progress progress = loads.progress(load);
            List<String> chunks = loads.advance(progress, CHUNKS_IN_A_STEP, chunk -> changed(chunk, dueSince));
            if (chunks.size() < CHUNKS_IN_A_STEP) {
                loads.setDue(load, false);
                List.copyOf(waiting).stream()
                        .filter(next -> isDone(loads.progress(next).link().base()))
                        .forEach(this::setDue);
            } else {
                String cursor = chunks.get(chunks.size() - 1);
                loads.put(progress.at(cursor));
                due.put(load, SubjectMessage.subjectKey(cursor));
            }
        }
    }

    private void changed(String chunk, long since) {
        String subject = SubjectMessage.subjectKey(chunk);
        regions.add(subject);
        dirty.add(subject, false, since).addChunk(chunk.substring(subject.length()));
    }

    /** Whether a subject may have only a part of a load, and so must not be analysed. */
    public boolean isHalfWay(String subject) {
        return due.containsValue(subject);
    }

    /** Those that are being applied or withdrawn, and those that may be next. */
    public Set<String> loadsInHand() {
        return due.isEmpty()
                ? Set.of()
                : Stream.concat(due.keySet().stream(), waiting.stream()).collect(Collectors.toSet());
    }

    /** When the oldest report came that belongs to no load and is not yet in its chunk; else {@code now}. */
    public long pendingSince(long now) {
        return pending.isEmpty() ? now : pending.since();
    }

    /** The same of all work that it has left; later than any time if it has none. */
    public long busySince() {
        return Math.min(pendingSince(Long.MAX_VALUE), due.isEmpty() ? Long.MAX_VALUE : dueSince);
    }

    public boolean isIdle() {
        return pending.isEmpty() && due.isEmpty();
    }
}
