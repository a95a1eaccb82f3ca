package io.undercount.analysis;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;

/** The methods with their settings. It keeps no state. */
public final class Analysis {
    private static final Setting<String> AGAIN =
            Setting.text("reanalyse", "", "Any text. When it changes, all that is stored is analysed again.");

    /** The settings that results depend on. */
    public static final List<Setting<?>> SETTINGS =
            Stream.concat(Methods.settings().stream(), Stream.of(AGAIN)).toList();

    /** Raise this when the same reports and settings give other results, so that stored series are analysed again. */
    private static final int REVISION = 8;

    private final Settings settings;
    private final Methods methods;

    public Analysis(Settings settings) {
        this.settings = settings;
        methods = new Methods(settings);
    }

    /**
     * The report must have passed {@link ReportRules}.
     *
     * @deprecated Use {@link BatchAnalysis}, which takes the reports themselves.
     */
    @Deprecated
    public static Filing file(Report report) {
        return Filing.of(Observations.of(report));
    }

    /**
     * Only the subjects of feeds depend on {@code today}.
     *
     * @deprecated Use {@link BatchAnalysis}, which also passes on what one subject has for another.
     */
    @Deprecated
    public Findings analyse(Dossier dossier, LocalDate today, List<ResultKind<?>> wanted) {
        return methods.runner().run(Dossiers.stateOf(dossier, today), wanted).all(wanted);
    }

    /** For the service, which runs a subject's jobs one by one. The class is internal, and may change. */
    public Methods methods() {
        return methods;
    }

    /** The settings that its results depend on. A scenario stands there with its text, and not with the name of its file. */
    public SortedMap<String, String> settings() {
        SortedMap<String, String> all = settings.inForce(SETTINGS);
        methods.scenarios().forEach((name, text) -> all.put(ModelAnalysis.SCENARIO.key() + "." + name, text));
        return all;
    }

    /** Differs between two analyses that may give different results. */
    public String fingerprint() {
        return REVISION + "\n" + settings.describe(SETTINGS) + methods.fingerprint();
    }
}
