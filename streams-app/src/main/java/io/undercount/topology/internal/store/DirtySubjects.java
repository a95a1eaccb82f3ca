package io.undercount.topology.internal.store;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.topology.internal.StageMetrics;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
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

    /** Each in the order of arrival: those with new reports of their own, and the followers, which have only new contributions. */
    private final Map<String, Entry> reported = new LinkedHashMap<>();

    private final Map<String, Entry> followers = new LinkedHashMap<>();
    private long tickets;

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

        public boolean isFollower() {
            return follower;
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
        store.under(DIRTY)
                .keySet()
                .forEach(subject -> reported.put(subject, new Entry(subject, nextTicket(), now, Changes.all(), false)));
        metrics.addWaiting(reported.size());
    }

    /** When the task leaves this instance. What is stored stays. */
    public void putAside() {
        metrics.addWaiting(-reported.size() - followers.size());
        reported.clear();
        followers.clear();
    }

    /** Returns its changes, to which the caller adds the new one. A {@code follower} has been passed a contribution. */
    public Changes add(String subject, boolean follower, long since) {
        Entry entry = reported.getOrDefault(subject, followers.get(subject));
        if (entry == null) {
            entry = new Entry(subject, nextTicket(), since, Changes.none(), follower);
            queueOf(entry).put(subject, entry);
            store.putRecord(DIRTY + subject, MARK);
            metrics.addWaiting(1);
        } else if (entry.follower && !follower) {
            entry.follower = false;
            reported.put(subject, followers.remove(subject));
        }
        entry.nextTicket = entry.begun && !entry.isOutdated() ? nextTicket() : entry.nextTicket;
        return entry.changes;
    }

    private Map<String, Entry> queueOf(Entry entry) {
        return entry.follower ? followers : reported;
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
        queueOf(entry).remove(entry.subject);
        metrics.addWaiting(-1);
        store.putRecord(DIRTY + entry.subject, entry.isOutdated() ? MARK : null);
        if (entry.isOutdated()) {
            queueOf(entry)
                    .put(entry.subject, new Entry(entry.subject, entry.nextTicket, now, entry.changes, entry.follower));
            metrics.addWaiting(1);
        }
    }

    public boolean isEmpty() {
        return reported.isEmpty() && followers.isEmpty();
    }

    /** The followers, or the others, oldest first. */
    public Collection<Entry> waiting(boolean following) {
        return (following ? followers : reported).values();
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
