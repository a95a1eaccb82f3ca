package io.undercount.topology;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.AvroBinary;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;

/**
 * Sends a subject's rows and contributions when they change, and deletes them when they no longer hold. It remembers a
 * digest of each. Keys that differ only in their last digits, like the weeks of a year, share a page of digests.
 */
final class RowPublisher {
    private final Shelf digests;
    private final PatientCodec codec;
    private final BiConsumer<String, Outgoing> out;

    /** A row's digest, and its bytes on the topic should they be needed. */
    private record Line(long digest, Supplier<byte[]> wire) {}

    RowPublisher(Shelf digests, PatientCodec codec, BiConsumer<String, Outgoing> out) {
        this.digests = digests;
        this.codec = codec;
        this.out = out;
    }

    void publish(Subject subject, Findings findings) {
        Map<String, Map<String, Line>> pages = new LinkedHashMap<>();
        for (ResultKind<?> kind : Catalogue.KINDS) {
            Topic<?> topic = kind.topic();
            if (topic.retention() == Topic.Retention.COMPACTED) {
                for (SpecificRecord row : findings.rows(kind)) {
                    Line line = new Line(digest(AvroBinary.encode(row)), () -> codec.encode(topic, row));
                    place(pages, topic.name(), kind.keyOf(row), line);
                }
            }
        }
        for (Contribution sent : findings.contributions()) {
            place(pages, Topics.CONTRIBUTIONS, sent.key(), new Line(digest(sent.value()), sent::value));
        }
        Map<String, byte[]> stored = digests.under(subject.key());
        stored.keySet().forEach(page -> pages.putIfAbsent(page, Map.of()));
        pages.forEach((page, lines) -> publish(subject, page, lines, stored.get(page)));
    }

    private static void place(Map<String, Map<String, Line>> pages, String topic, String key, Line line) {
        int cut = key.length();
        while (cut > 0 && key.charAt(cut - 1) >= '0' && key.charAt(cut - 1) <= '9') {
            cut--;
        }
        pages.computeIfAbsent(topic + "/" + key.substring(0, cut), page -> new LinkedHashMap<>())
                .put(key.substring(cut), line);
    }

    private void publish(Subject subject, String page, Map<String, Line> lines, byte @Nullable [] stored) {
        Packer packer = Packer.versioned();
        lines.forEach((digits, line) -> packer.text(digits).number(line.digest()));
        byte[] current = packer.toBytes();
        if (Arrays.equals(current, stored)) {
            return;
        }
        String topic = page.substring(0, page.indexOf('/'));
        String stem = page.substring(topic.length() + 1);
        Map<String, Long> before = unpack(stored);
        lines.forEach((digits, line) -> {
            if (!Objects.equals(before.remove(digits), line.digest())) {
                out.accept(stem + digits, new Outgoing(topic, line.wire().get()));
            }
        });
        before.keySet().forEach(digits -> out.accept(stem + digits, new Outgoing(topic, null)));
        digests.put(subject.key() + page, lines.isEmpty() ? null : current);
    }

    private static Map<String, Long> unpack(byte @Nullable [] page) {
        Map<String, Long> digests = new LinkedHashMap<>();
        if (page != null) {
            for (Unpacker in = Unpacker.versioned(page); in.hasMore(); ) {
                digests.put(in.text(), in.number());
            }
        }
        return digests;
    }

    private static long digest(byte[] bytes) {
        return MurmurHash3.hash128x64(bytes)[0];
    }
}
