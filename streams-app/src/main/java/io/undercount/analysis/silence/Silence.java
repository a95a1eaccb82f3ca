package io.undercount.analysis.silence;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.methods.silence.SilentSeries;
import io.undercount.analysis.internal.series.SeriesHeartbeat;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.Feed;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;

/**
 * Raises {@code SILENT_FEED}.
 *
 * @deprecated Use {@link io.undercount.analysis.BatchAnalysis}.
 */
@Deprecated
public final class Silence {
    /** The region of an alert about many. */
    public static final String MANY_REGIONS = SilentSeries.MANY_REGIONS;

    private final SilentSeries series;

    public Silence(Dossier dossier, LocalDate today, Settings settings) {
        series = new SilentSeries(Dossiers.stateOf(dossier, today), settings);
    }

    public static List<Setting<?>> settings() {
        return SilentSeries.settings();
    }

    public static Subject subject(Feed feed) {
        return SeriesHeartbeat.subjectOf(feed);
    }

    public void addAlerts(Findings findings) {
        series.addAlerts(findings);
    }
}
