package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Pages of filings that have come and are not yet in their chunks. So a back-fill writes each chunk once for many
 * reports, in whatever order they arrive.
 */
final class Inbox {
    /** About what a filing takes. */
    static final int FILING_BYTES = 45;

    private static final String PAGE = "inbox/";

    /** These take a fraction of a second to file. */
    private static final int MOST_BYTES = 200_000 * FILING_BYTES;

    private final Shelf shelf;
    private int pages;
    private long bytes;
    private long since;

    Inbox(Shelf shelf, long now) {
        this.shelf = shelf;
        while (shelf.get(PAGE + pages) != null) {
            pages++;
        }
        since = now;
    }

    void add(byte[] page, long now) {
        since = isEmpty() ? now : since;
        shelf.put(PAGE + pages, page);
        pages++;
        bytes += page.length;
    }

    boolean isEmpty() {
        return pages == 0;
    }

    boolean isFull() {
        return bytes >= MOST_BYTES;
    }

    /** When its oldest page came. */
    long since() {
        return since;
    }

    /** Empties it into the chunks, and returns the subjects that have learnt something. */
    Set<String> fileInto(Shelf reports) {
        Map<String, Subject> subjects = new HashMap<>();
        Map<String, Chunk> chunks = new HashMap<>();
        Set<String> changed = new LinkedHashSet<>();
        for (int number = 0; number < pages; number++) {
            for (Unpacker in = Unpacker.versioned(requireNonNull(shelf.get(PAGE + number))); in.hasMore(); ) {
                String subject = in.text();
                Filing filing = Filing.fromBytes(subjects.computeIfAbsent(subject, Subject::of), in.bytes());
                String key = subject + filing.chunk();
                if (chunks.computeIfAbsent(key, same -> read(reports, key)).add(filing)) {
                    changed.add(key);
                }
            }
            shelf.put(PAGE + number, null);
        }
        pages = 0;
        bytes = 0;
        changed.forEach(key -> reports.put(key, requireNonNull(chunks.get(key)).toBytes()));
        return changed.stream().map(Mail::subjectKey).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Chunk read(Shelf reports, String key) {
        byte[] stored = reports.get(key);
        return stored == null ? new Chunk() : Chunk.fromBytes(stored);
    }
}
