package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.methods.sari.SariMethod;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Judges a region's weekly series.
 *
 * @deprecated Use {@link io.undercount.analysis.BatchAnalysis}.
 */
@Deprecated
public final class SariAnalysis {
    private final Settings settings;
    private final SariMethod method;

    public SariAnalysis(Settings settings) {
        this.settings = settings;
        method = new SariMethod(settings, new Hierarchy(settings));
    }

    public void analyse(Dossier dossier, ReportedTotals reported, Findings findings) {
        Stream.of(Measure.values()).forEach(measure -> analyse(dossier, measure, reported, Subject::region, findings));
    }

    /** One measure's series, for all ages and by age. {@code regions} gives the region that a parent's name stands for. */
    public void analyse(
            Dossier dossier,
            Measure measure,
            ReportedTotals reported,
            Function<String, Subject> regions,
            Findings findings) {
        method.analyse(
                new Region(Dossiers.stateOf(dossier), List.of(), settings),
                measure,
                reported,
                LocalDate.MIN,
                regions,
                findings);
    }
}
