package io.undercount.topology.internal.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.topology.internal.StageMetrics;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * The subjects that await analysis, and the analysis that results come from. They are stored, so that none is forgotten in a
 * crash. What has changed in each is not stored: after a restart, all of it is analysed.
 */
public final class DirtySubjects {
    /** Shared with {@link PendingPageStore}, whose keys have another prefix. */
    public static final String NAME = "agenda";

    private static final String DIRTY = "dirty/";
    private static final String ERASED = "erased/";
    private static final String FINGERPRINT = "fingerprint";
    private static final byte[] MARK = Packer.versioned().toBytes();
    private static final byte[] REANALYSIS = Packer.versioned().flag(true).toBytes();

    private final PrefixStore store;
    private final StageMetrics metrics;

    /** Each in the order of arrival. */
    private final Map<Stage, Map<String, Entry>> queues = new EnumMap<>(Stage.class);

    private long tickets;

    /** In the order in which they are served. */
    public enum Stage {
        /** Those with new reports of their own. */
        REPORTED,
        /** Regions that have only new contributions, as parents do. */
        FOLLOWER,
        /** Feeds, scenarios and totals, for which no region's own rows or alerts wait. */
        BACKGROUND
    }

    /** A subject that has been waiting {@code since} a time. Tickets rise in the order of arrival. */
    public static final class Entry {
        public final String subject;
        public final long ticket;
        public final long since;
        private Changes changes;
        private boolean follower;

        /** The ticket of its first change since its analysis began; -1 if there is none. */
        private long nextTicket = -1;

        private boolean begun;

        private Entry(String subject, long ticket, long since, Changes changes, boolean follower) {
            this.subject = subject;
            this.ticket = ticket;
            this.since = since;
            this.changes = changes;
            this.follower = follower;
        }

        public boolean is(Subject.Kind kind) {
            return subject.startsWith(kind.name());
        }

        public Stage stage() {
            return !is(Subject.Kind.REGION) && !is(Subject.Kind.CASE)
                    ? Stage.BACKGROUND
                    : follower ? Stage.FOLLOWER : Stage.REPORTED;
        }

        /** Returns what has changed so far. Later changes wait for another analysis. */
        public Changes begin() {
            Changes soFar = changes;
            changes = Changes.none();
            begun = true;
            return soFar;
        }

        public Changes changes() {
            return changes;
        }

        public boolean isOutdated() {
            return nextTicket >= 0;
        }
    }

    public DirtySubjects(ProcessingContext context, StageMetrics metrics) {
        this.metrics = metrics;
        store = new PrefixStore(context, NAME);
        long now = context.currentSystemTimeMs();
        Stream.of(Stage.values()).forEach(stage -> queues.put(stage, new LinkedHashMap<>()));
        store.under(DIRTY)
                .keySet()
                .forEach(subject -> enqueue(new Entry(subject, nextTicket(), now, Changes.all(), false)));
    }

    private void enqueue(Entry entry) {
        queueOf(entry.stage()).put(entry.subject, entry);
        metrics.addWaiting(1);
    }

    private void dequeue(Entry entry) {
        queueOf(entry.stage()).remove(entry.subject);
        metrics.addWaiting(-1);
    }

    /** When the task leaves this instance. What is stored stays. */
    public void putAside() {
        queues.values().forEach(queue -> {
            metrics.addWaiting(-queue.size());
            queue.clear();
        });
    }

    /** Returns its changes, to which the caller adds the new one. A {@code follower} has been passed a contribution. */
    public Changes add(String subject, boolean follower, long since) {
        Entry entry = null;
        for (Map<String, Entry> queue : queues.values()) {
            entry = queue.getOrDefault(subject, entry);
        }
        if (entry == null) {
            entry = new Entry(subject, nextTicket(), since, Changes.none(), follower);
            enqueue(entry);
            store.putRecord(DIRTY + subject, MARK);
        } else if (entry.stage() == Stage.FOLLOWER && !follower) {
            dequeue(entry);
            entry.follower = false;
            enqueue(entry);
        }
        entry.nextTicket = entry.begun && !entry.isOutdated() ? nextTicket() : entry.nextTicket;
        return entry.changes;
    }

    private Map<String, Entry> queueOf(Stage stage) {
        return requireNonNull(queues.get(stage));
    }

    /** For a new release or new settings. */
    public void addForReanalysis(String subject, long now) {
        add(subject, false, now).addAll();
        store.putRecord(DIRTY + subject, REANALYSIS);
    }

    public boolean isForReanalysis(String subject) {
        Unpacker mark = Unpacker.versioned(requireNonNullElse(store.get(DIRTY + subject), MARK));
        return mark.hasMore() && mark.flag();
    }

    /** Until its results have been taken back. */
    public void setErased(String subject, boolean erased) {
        store.putRecord(ERASED + subject, erased ? MARK : null);
    }

    public boolean isErased(String subject) {
        return store.get(ERASED + subject) != null;
    }

    /** Its analysis is over. If it has changed meanwhile, it waits again. */
    public void finish(Entry entry, long now) {
        dequeue(entry);
        store.putRecord(DIRTY + entry.subject, entry.isOutdated() ? MARK : null);
        if (entry.isOutdated()) {
            enqueue(new Entry(entry.subject, entry.nextTicket, now, entry.changes, entry.follower));
        }
    }

    public boolean isEmpty() {
        return queues.values().stream().allMatch(Map::isEmpty);
    }

    /** Oldest first. */
    public Collection<Entry> waiting(Stage stage) {
        return queueOf(stage).values();
    }

    public long nextTicket() {
        return tickets++;
    }

    /** Notes the analysis that results now come from, and returns whether that is another than before. */
    public boolean adopt(String fingerprint) {
        byte[] value = Packer.versioned().text(fingerprint).toBytes();
        if (Arrays.equals(store.get(FINGERPRINT), value)) {
            return false;
        }
        store.put(FINGERPRINT, value);
        return true;
    }
}
