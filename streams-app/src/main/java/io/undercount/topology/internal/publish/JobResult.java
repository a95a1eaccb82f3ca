package io.undercount.topology.internal.publish;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.avro.Alert;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.Topic;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.store.SentRowStore.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** What a job has found, by page and with digests, ready to be compared with what it last sent. This needs no store, so any thread can make it. */
public final class JobResult {
    static final JobResult NONE = new JobResult(new Findings(List.of()));

    /** Whether what it does not mention still holds. */
    final boolean partial;

    final Map<Page, List<Line>> pages = new LinkedHashMap<>();
    final List<Alert> alerts;
    final List<String> removedAlerts;

    /** The page of the last line. Most go on that of the one before. */
    private Page page = new Page("", "");

    private List<Line> lines = new ArrayList<>();

    /** A row's digest, and its bytes on the topic should they be needed. Without those, it no longer holds. */
    record Line(String key, long digest, @Nullable Function<Encoder, byte[]> wire) {}

    public JobResult(Findings findings) {
        partial = findings.isPartial();
        alerts = findings.rows(Catalogue.ALERTS);
        removedAlerts = findings.removed(Catalogue.ALERTS);
        for (ResultKind<?> kind : Catalogue.KINDS) {
            if (kind.topic().retention() == Topic.Retention.COMPACTED) {
                findings.removed(kind).forEach(key -> add(kind.topic().name(), new Line(key, 0, null)));
                Digest digest = new Digest();
                for (SpecificRecord row : findings.rows(kind)) {
                    add(
                            kind.topic().name(),
                            new Line(
                                    kind.keyOf(row),
                                    digest.ofNext((SpecificRecordBase) row),
                                    encoder -> encoder.encode(kind.topic(), row)));
                }
            }
        }
        for (Contribution contribution : findings.contributions()) {
            LargeValues.split(
                    contribution.key(),
                    contribution.value(),
                    (key, part) -> add(Wiring.CONTRIBUTIONS, new Line(key, LargeValues.digest(part), encoder -> part)));
        }
    }

    private void add(String topic, Line line) {
        String key = line.key();
        int stem = key.length();
        while (stem > 0 && key.charAt(stem - 1) >= '0' && key.charAt(stem - 1) <= '9') {
            stem--;
        }
        if (page.stem().length() != stem
                || !key.startsWith(page.stem())
                || !page.topic().equals(topic)) {
            page = new Page(topic, key.substring(0, stem));
            lines = pages.computeIfAbsent(page, unused -> new ArrayList<>());
        }
        lines.add(line);
    }
}
