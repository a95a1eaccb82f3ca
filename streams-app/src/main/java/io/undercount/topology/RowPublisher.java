package io.undercount.topology;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
    private record Line(String key, long digest, Supplier<byte[]> wire) {}

    /** What the keys of a page have in common. */
    private record Page(String topic, String stem) {
        static Page named(String name) {
            return new Page(name.substring(0, name.indexOf('/')), name.substring(name.indexOf('/') + 1));
        }

        String name() {
            return topic + "/" + stem;
        }
    }

    RowPublisher(Shelf digests, PatientCodec codec, BiConsumer<String, Outgoing> out) {
        this.digests = digests;
        this.codec = codec;
        this.out = out;
    }

    void publish(Subject subject, Findings findings) {
        Map<Page, List<Line>> pages = new LinkedHashMap<>();
        for (ResultKind<?> kind : Catalogue.KINDS) {
            Topic<?> topic = kind.topic();
            if (topic.retention() == Topic.Retention.COMPACTED) {
                place(
                        pages,
                        topic.name(),
                        findings.rows(kind),
                        row -> new Line(kind.keyOf(row), Digest.of(row), () -> codec.encode(topic, row)));
            }
        }
        place(
                pages,
                Topics.CONTRIBUTIONS,
                findings.contributions(),
                sent -> new Line(sent.key(), Digest.of(sent.value()), sent::value));
        Map<String, byte[]> stored = digests.under(subject.key());
        stored.keySet().forEach(name -> pages.putIfAbsent(Page.named(name), List.of()));
        pages.forEach((page, lines) -> publish(subject, page, lines, stored.get(page.name())));
    }

    private static <T> void place(Map<Page, List<Line>> pages, String topic, List<T> items, Function<T, Line> lineOf) {
        String stem = null;
        List<Line> page = new ArrayList<>();
        for (T item : items) {
            Line line = lineOf.apply(item);
            int cut = line.key().length();
            while (cut > 0 && line.key().charAt(cut - 1) >= '0' && line.key().charAt(cut - 1) <= '9') {
                cut--;
            }
            // Most rows go on the page of the one before.
            if (stem == null || stem.length() != cut || !line.key().startsWith(stem)) {
                stem = line.key().substring(0, cut);
                page = pages.computeIfAbsent(new Page(topic, stem), unused -> new ArrayList<>());
            }
            page.add(line);
        }
    }

    private void publish(Subject subject, Page page, List<Line> lines, byte @Nullable [] stored) {
        int cut = page.stem().length();
        Packer packer = Packer.versioned();
        lines.forEach(line -> packer.text(line.key().substring(cut)).number(line.digest()));
        byte[] current = packer.toBytes();
        if (Arrays.equals(current, stored)) {
            return;
        }
        Map<String, Long> before = unpack(stored);
        for (Line line : lines) {
            if (!Objects.equals(before.remove(line.key().substring(cut)), line.digest())) {
                out.accept(line.key(), new Outgoing(page.topic(), line.wire().get()));
            }
        }
        before.keySet().forEach(digits -> out.accept(page.stem() + digits, new Outgoing(page.topic(), null)));
        digests.put(subject.key() + page.name(), lines.isEmpty() ? null : current);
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
}
