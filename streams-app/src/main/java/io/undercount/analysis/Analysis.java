package io.undercount.analysis;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.sari.SariAnalysis;
import io.undercount.analysis.sari.SariSettings;
import io.undercount.analysis.sari.WeeklyCount;
import io.undercount.avro.SariReport;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Files reports under their subjects, and finds what holds for a subject. It keeps no state. */
public final class Analysis {
    /** The settings that results depend on. */
    public static final List<Setting<?>> SETTINGS = Stream.of(SariSettings.all(), List.of(Timeliness.HISTORICAL_DAYS))
            .<Setting<?>>flatMap(List::stream)
            .toList();

    /** Raise this when the same reports and settings give other results, so that stored series are analysed again. */
    private static final int REVISION = 1;

    private final Settings settings;
    private final SariAnalysis sari;

    public Analysis(Settings settings) {
        this.settings = settings;
        sari = new SariAnalysis(settings);
    }

    /** The report must have passed {@link ReportRules}. */
    public static Filing file(SpecificRecord report) {
        return WeeklyCount.file((SariReport) report);
    }

    public Findings analyse(Dossier dossier) {
        Findings findings = new Findings();
        sari.analyse(dossier, findings);
        return findings;
    }

    /** Differs between two analyses that may give different results. */
    public String fingerprint() {
        return REVISION + "\n" + settings.describe(SETTINGS);
    }
}
