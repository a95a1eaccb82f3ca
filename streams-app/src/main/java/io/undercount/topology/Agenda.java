package io.undercount.topology;

import io.undercount.analysis.ledger.Packer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The subjects that await analysis, oldest first. It is stored, so that none is forgotten in a crash. */
final class Agenda {
    private static final String DIRTY = "dirty/";
    private static final String FINGERPRINT = "fingerprint";
    private static final byte[] MARK = Packer.versioned().toBytes();

    private final Shelf shelf;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private long tickets;

    /** A subject that has been waiting {@code since} a time. Tickets rise in the order of arrival. */
    record Entry(String subject, long ticket, long since) {}

    Agenda(Shelf shelf, long now) {
        this.shelf = shelf;
        shelf.under(DIRTY).keySet().forEach(subject -> entries.put(subject, new Entry(subject, nextTicket(), now)));
    }

    void add(String subject, long now) {
        if (!entries.containsKey(subject)) {
            entries.put(subject, new Entry(subject, nextTicket(), now));
            shelf.put(DIRTY + subject, MARK);
        }
    }

    void remove(String subject) {
        entries.remove(subject);
        shelf.put(DIRTY + subject, null);
    }

    @Nullable
    Entry oldest() {
        return entries.isEmpty() ? null : entries.values().iterator().next();
    }

    /** The oldest entry that is not to be passed over. */
    @Nullable
    Entry oldestExcept(Predicate<Entry> passOver) {
        return entries.values().stream().filter(passOver.negate()).findFirst().orElse(null);
    }

    long nextTicket() {
        return tickets++;
    }

    /** Notes the analysis that results now come from, and returns whether that is another than before. */
    boolean adopt(String fingerprint) {
        byte[] value = Packer.versioned().text(fingerprint).toBytes();
        if (Arrays.equals(shelf.get(FINGERPRINT), value)) {
            return false;
        }
        shelf.put(FINGERPRINT, value);
        return true;
    }
}
