package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Filings that have come and are not yet in their chunks. They are stored in pages as they come, so that a back-fill
 * writes each chunk once for many reports, in whatever order they arrive.
 */
final class Inbox {
    private static final String PAGE = "inbox/";
    private static final int PAGE_BYTES = 2_048;

    /** Some 200,000 filings, which take a fraction of a second to file. */
    private static final int MOST_PAGES = 4_096;

    private final Shelf shelf;
    private Packer page = Packer.versioned();
    private int fullPages;
    private boolean empty;
    private long since;

    Inbox(Shelf shelf, long now) {
        this.shelf = shelf;
        while (shelf.get(PAGE + fullPages) != null) {
            fullPages++;
        }
        empty = fullPages == 0;
        since = now;
    }

    void add(String subject, byte[] filing, long now) {
        since = empty ? now : since;
        empty = false;
        byte[] bytes = page.text(subject).bytes(filing).toBytes();
        shelf.put(PAGE + fullPages, bytes);
        if (bytes.length >= PAGE_BYTES) {
            fullPages++;
            page = Packer.versioned();
        }
    }

    boolean isEmpty() {
        return empty;
    }

    boolean isFull() {
        return fullPages >= MOST_PAGES;
    }

    /** When its oldest filing came. */
    long since() {
        return since;
    }

    /** Empties it into the chunks, and returns the subjects that have learnt something. */
    Set<String> fileInto(Shelf reports) {
        Map<String, Subject> subjects = new HashMap<>();
        Map<String, Chunk> chunks = new HashMap<>();
        Set<String> changed = new LinkedHashSet<>();
        for (int number = 0; !empty; number++) {
            byte[] stored = shelf.get(PAGE + number);
            empty = stored == null;
            if (stored != null) {
                shelf.put(PAGE + number, null);
                for (Unpacker in = Unpacker.versioned(stored); in.hasMore(); ) {
                    String subject = in.text();
                    Filing filing = Filing.fromBytes(subjects.computeIfAbsent(subject, Subject::of), in.bytes());
                    String key = subject + filing.chunk();
                    if (chunks.computeIfAbsent(key, same -> read(reports, key)).add(filing)) {
                        changed.add(key);
                    }
                }
            }
        }
        fullPages = 0;
        page = Packer.versioned();
        changed.forEach(key -> reports.put(key, requireNonNull(chunks.get(key)).toBytes()));
        return changed.stream().map(Mail::subjectKey).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Chunk read(Shelf reports, String key) {
        byte[] stored = reports.get(key);
        return stored == null ? new Chunk() : Chunk.fromBytes(stored);
    }
}
