package io.undercount.topology.internal.publish;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.internal.DeferredRows;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.store.SentRowStore.Digests;
import io.undercount.topology.internal.store.SentRowStore.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/** A job's rows and contributions by page, with their keys and digests. This needs no store, so any thread can do it. */
final class RowPages {
    /** A row's digest, and its bytes on the topic should they be needed. */
    record Line(String key, long digest, Function<Encoder, byte[]> wire) {}

    record Content(List<Line> lines, Digests digests) {
        static final Content NONE = new Content(List.of(), Digests.NONE);
    }

    private final Map<Page, Digests> sent;
    private final long fingerprint;
    private final Map<Page, Content> pages = new LinkedHashMap<>();

    private RowPages(Map<Page, Digests> sent, long fingerprint) {
        this.sent = sent;
        this.fingerprint = fingerprint;
    }

    /** A page of deferred rows has no lines if it was {@code sent} from the same inputs, by an analysis with the same fingerprint. */
    static Map<Page, Content> of(Findings findings, Map<Page, Digests> sent, long fingerprint) {
        RowPages all = new RowPages(sent, fingerprint);
        for (ResultKind<?> kind : Catalogue.KINDS) {
            if (kind.topic().retention() == Topic.Retention.COMPACTED) {
                List<SpecificRecord> made = new ArrayList<>();
                findings.visit(kind, made::add, unmade -> all.add(kind, unmade));
                all.add(kind.topic().name(), linesOf(kind, made));
            }
        }
        List<Line> contributions = new ArrayList<>();
        for (Contribution contribution : findings.contributions()) {
            LargeValues.split(
                    contribution.key(),
                    contribution.value(),
                    (key, part) -> contributions.add(new Line(key, LargeValues.digest(part), encoder -> part)));
        }
        all.add(Wiring.CONTRIBUTIONS, contributions);
        return all.pages;
    }

    private void add(ResultKind<?> kind, DeferredRows<?> rows) {
        String key = kind.keyOf(rows.row().apply(0));
        Page page = new Page(kind.topic().name(), key.substring(0, stemLength(key)));
        Packer packed = new Packer().number(fingerprint);
        rows.inputs().accept(packed);
        long inputs = LargeValues.digest(packed.toBytes());
        Digests before = sent.getOrDefault(page, Digests.NONE);
        if (before.isFrom(inputs)) {
            pages.put(page, new Content(List.of(), before));
        } else {
            List<Line> lines = linesOf(kind, rows.rows());
            pages.put(page, new Content(lines, Digests.of(inputs, digestsOf(page, lines))));
        }
    }

    private static List<Map.Entry<String, Long>> digestsOf(Page page, List<Line> lines) {
        List<Map.Entry<String, Long>> digests = new ArrayList<>(lines.size());
        for (Line line : lines) {
            digests.add(Map.entry(line.key().substring(page.stem().length()), line.digest()));
        }
        return digests;
    }

    private static List<Line> linesOf(ResultKind<?> kind, List<? extends SpecificRecord> rows) {
        List<Line> lines = new ArrayList<>(rows.size());
        Digest digest = new Digest();
        for (SpecificRecord row : rows) {
            lines.add(new Line(
                    kind.keyOf(row),
                    digest.ofNext((SpecificRecordBase) row),
                    encoder -> encoder.encode(kind.topic(), row)));
        }
        return lines;
    }

    private static int stemLength(String key) {
        int length = key.length();
        while (length > 0 && key.charAt(length - 1) >= '0' && key.charAt(length - 1) <= '9') {
            length--;
        }
        return length;
    }

    private void add(String topic, List<Line> lines) {
        Map<Page, List<Line>> byPage = new LinkedHashMap<>();
        String stem = null;
        List<Line> page = new ArrayList<>();
        for (Line line : lines) {
            int cut = stemLength(line.key());
            // Most rows go on the page of the one before.
            if (stem == null || stem.length() != cut || !line.key().startsWith(stem)) {
                stem = line.key().substring(0, cut);
                page = byPage.computeIfAbsent(new Page(topic, stem), unused -> new ArrayList<>());
            }
            page.add(line);
        }
        byPage.forEach((place, onPage) -> pages.put(place, new Content(onPage, Digests.of(digestsOf(place, onPage)))));
    }
}
