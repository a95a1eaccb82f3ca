package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.NoveltyInterval;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.Attribution;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.List;
import java.util.Optional;

/** The baseline and mean error of Paixão et al. (2021), for the one episode that a rupture opens. */
record PaperReference(WeeklySeries series, Seasons seasons, Settings settings) implements Reference {

    @Override
    public List<Episode> byCause(Episode whole) {
        return List.of(whole);
    }

    @Override
    public double count(int week) {
        return series.completed()[week];
    }

    @Override
    public double mostConfirmed(int week) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double usual(int week) {
        return seasons.baseline(week);
    }

    @Override
    public boolean canJudge(int start) {
        return seasons.canJudge(start);
    }

    @Override
    public Message tooLittleHistory(int start) {
        return Code.NO_BASELINE.with(
                seasons.errorsBefore(start).length,
                series.axis().year(start),
                settings.get(SariParameters.BASELINE_YEARS),
                settings.get(SariParameters.ERROR_LEAST_WEEKS));
    }

    @Override
    public double[] errorsBefore(int start) {
        return seasons.errorsBefore(start);
    }

    @Override
    public Estimate novelty(int start, int[] weeks) {
        return NoveltyInterval.of(seasons, start, weeks);
    }

    @Override
    public Optional<Attribution.Evidence> evidence(Episode episode) {
        return Optional.empty();
    }

    @Override
    public List<Message> caveats(Episode episode) {
        return List.of();
    }

    @Override
    public Optional<Causes> causes() {
        return Optional.empty();
    }
}
