package io.undercount.analysis;

import io.undercount.analysis.daily.DailyCount;
import io.undercount.analysis.daily.WorkerCase;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.SubjectData;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.model.Journeys;
import io.undercount.analysis.sari.WeeklyCount;
import io.undercount.avro.DailyReport;
import io.undercount.avro.HcwCase;
import io.undercount.avro.SariReport;
import io.undercount.avro.TravelReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** Files reports under their subjects, and finds what holds for a subject. It keeps no state. */
public final class Analysis {
    private static final Setting<String> AGAIN =
            Setting.text("reanalyse", "", "Any text. When it changes, all that is stored is analysed again.");

    /** The settings that results depend on. */
    public static final List<Setting<?>> SETTINGS =
            Stream.concat(Methods.settings().stream(), Stream.of(AGAIN)).toList();

    /** Raise this when the same reports and settings give other results, so that stored series are analysed again. */
    private static final int REVISION = 5;

    private final Settings settings;
    private final Methods methods;

    public Analysis(Settings settings) {
        this.settings = settings;
        methods = new Methods(settings);
    }

    /** The report must have passed {@link ReportRules}. */
    public static Filing file(Report report) {
        if (report.value() instanceof SariReport weekly) {
            return WeeklyCount.file(weekly);
        }
        if (report.value() instanceof TravelReport travel) {
            return Journeys.file(travel);
        }
        if (report.value() instanceof HcwCase workerCase) {
            return WorkerCase.file(workerCase);
        }
        return DailyCount.file(
                report.topic().equals(Catalogue.HCW) ? Feed.HCW : Feed.CASES, (DailyReport) report.value());
    }

    /** Only the subjects of feeds depend on {@code today}. */
    public Findings analyse(Dossier dossier, LocalDate today, List<ResultKind<?>> wanted) {
        Findings findings = new Findings(wanted);
        SubjectData data = methods.data(dossier, today);
        methods.jobs(dossier.subject()).forEach(job -> job.work().accept(data, findings));
        return findings;
    }

    /** For the service, which runs a subject's jobs one by one. The class is internal, and may change. */
    public Methods methods() {
        return methods;
    }

    /** Differs between two analyses that may give different results. */
    public String fingerprint() {
        return REVISION + "\n" + settings.describe(SETTINGS) + methods.fingerprint();
    }
}
