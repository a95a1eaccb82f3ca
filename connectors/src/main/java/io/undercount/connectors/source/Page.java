package io.undercount.connectors.source;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What a source has sent of a few periods of one series, and the last documents that changed them. */
final class Page {
    private static final byte FORMAT = 1;
    private static final int MOST_DOCUMENTS = 32;

    private final Map<Long, Long> documentTimes = new LinkedHashMap<>();
    private final Map<Long, Sent> rows = new LinkedHashMap<>();

    private record Sent(long value, long time) {}

    /** The empty text is the empty page. */
    Page(String content) {
        ByteBuffer in = ByteBuffer.wrap(Base64.getDecoder().decode(content));
        if (in.hasRemaining()) {
            if (in.get() != FORMAT) {
                throw new IllegalStateException("a later release wrote this source's memory");
            }
            for (int documents = in.get(); documents > 0; documents--) {
                documentTimes.put(in.getLong(), in.getLong());
            }
            while (in.hasRemaining()) {
                rows.put(in.getLong(), new Sent(in.getLong(), in.getLong()));
            }
        }
    }

    /** The time that a document had when it was first seen. */
    Optional<Long> timeOf(long document) {
        return Optional.ofNullable(documentTimes.get(document));
    }

    /** When a row was sent, if that was with this value. */
    Optional<Long> timeOf(long row, long value) {
        return Optional.ofNullable(rows.get(row))
                .filter(sent -> sent.value() == value)
                .map(Sent::time);
    }

    /** Whether a row has been sent with another value, and a later time. */
    boolean outranks(long row, long value, long time) {
        Sent last = rows.get(row);
        return last != null && last.value() != value && last.time() > time;
    }

    /** Notes a row if it is news: another value than was sent, and from no earlier time. All but the time are digests. */
    boolean take(long row, long value, long document, long time) {
        if (timeOf(row, value).isPresent() || outranks(row, value, time)) {
            return false;
        }
        rows.put(row, new Sent(value, time));
        documentTimes.put(document, time);
        if (documentTimes.size() > MOST_DOCUMENTS) {
            documentTimes.remove(documentTimes.keySet().iterator().next());
        }
        return true;
    }

    String content() {
        ByteBuffer out = ByteBuffer.allocate(2 + 16 * documentTimes.size() + 24 * rows.size());
        out.put(FORMAT).put((byte) documentTimes.size());
        documentTimes.forEach((document, time) -> out.putLong(document).putLong(time));
        rows.forEach((row, sent) -> out.putLong(row).putLong(sent.value()).putLong(sent.time()));
        return Base64.getEncoder().encodeToString(out.array());
    }
}
