package io.undercount.output.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.output.Rows;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What some results follow from. Files and a service that have the same reports and settings give the same digest.
 *
 * @param digest SHA-256 of the version, the settings and the reports
 */
public record Provenance(String version, SortedMap<String, String> settings, String digest) {
    public static final String VERSION =
            requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "(unpackaged)");

    public static Provenance of(Analysis analysis, Reports reports) {
        return of(VERSION, analysis.settings(), reports);
    }

    public static Provenance of(String version, SortedMap<String, String> settings, Reports reports) {
        MessageDigest sha256 = org.apache.commons.codec.digest.DigestUtils.getSha256Digest();
        sha256.update(new Packer()
                .text(version)
                .text(Rows.JSON.valueToTree(settings).toString())
                .toBytes());
        ReportsFile.subjectsOf(reports)
                .forEach(subject -> reports.of(subject).forEach((name, chunk) -> {
                    Packer out = new Packer().text(subject.key() + name);
                    // The time of a period's only value is left out, since for many files it is that of the load.
                    Map<Integer, List<Observation>> periods = new TreeMap<>();
                    chunk.forEachValue(
                            subject,
                            name,
                            (first, last) -> periods.computeIfAbsent(last.period(), unused -> new ArrayList<>())
                                    .add(last));
                    out.list(
                            periods.values(),
                            values -> out.number(values.get(0).period())
                                    .list(
                                            values.stream()
                                                    .sorted(Comparator.comparingLong(Observation::reportedAt))
                                                    .toList(),
                                            value -> out.bytes(value.value())
                                                    .number(
                                                            values.size() == 1
                                                                    ? 0
                                                                    : Timeliness.dayOf(value.reportedAt())
                                                                            .toEpochDay())));
                    sha256.update(out.toBytes());
                }));
        return new Provenance(version, settings, HexFormat.of().formatHex(sha256.digest()));
    }
}
