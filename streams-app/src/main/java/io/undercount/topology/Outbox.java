package io.undercount.topology;

import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Packer;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Filings on their way to their subjects' partitions. In a back-fill they go many to a page, since Kafka's cost is by
 * the record. A page in hand is stored with each filing, because its reports may be committed at any moment.
 */
final class Outbox {
    static final String STORE = "outbox";
    private static final int PAGE_BYTES = 2_000;

    private final Shelf shelf;
    private final BiConsumer<String, byte[]> out;
    private final String[] keys;
    private final @Nullable Packer[] pages;

    /** Call {@link #recover} before anything else. */
    Outbox(Shelf shelf, int partitions, BiConsumer<String, byte[]> out) {
        this.shelf = shelf;
        this.out = out;
        keys = IntStream.range(0, partitions).mapToObj(Mail::pageKey).toArray(String[]::new);
        pages = new Packer[partitions];
    }

    /** Sends the pages that an earlier run had in hand. */
    void recover() {
        shelf.under(Mail.PAGE_PREFIX).forEach((partition, page) -> send(Mail.PAGE_PREFIX + partition, page));
    }

    /** Unless it {@code mayWait}, it is sent at once. */
    void add(Filing filing, boolean mayWait) {
        String subject = filing.subject().key();
        int partition = Mail.partitionOfSubject(subject, keys.length);
        if (!mayWait) {
            out.accept(
                    keys[partition],
                    Packer.versioned().text(subject).bytes(filing.toBytes()).toBytes());
            return;
        }
        Packer page = Objects.requireNonNullElseGet(pages[partition], Packer::versioned);
        byte[] bytes = page.text(subject).bytes(filing.toBytes()).toBytes();
        if (bytes.length < PAGE_BYTES) {
            pages[partition] = page;
            shelf.put(keys[partition], bytes);
        } else {
            pages[partition] = null;
            send(keys[partition], bytes);
        }
    }

    void flush() {
        for (int partition = 0; partition < keys.length; partition++) {
            Packer page = pages[partition];
            if (page != null) {
                pages[partition] = null;
                send(keys[partition], page.toBytes());
            }
        }
    }

    private void send(String key, byte[] page) {
        out.accept(key, page);
        shelf.put(key, null);
    }
}
