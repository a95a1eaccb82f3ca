package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.avro.CurveFit;
import io.undercount.avro.Distribution;
import io.undercount.epi.sentinel.FittedCurve;
import io.undercount.epi.sentinel.Wave;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** The rows of {@code curve-fits}. */
final class CurveFits {
    private CurveFits() {}

    static void add(String region, Feed feed, Wave wave, Window window, Settings settings, Findings findings) {
        if (Math.round(wave.total()) <= settings.get(SentinelParameters.LEAST_CASES)) {
            return;
        }
        List<FittedCurve> fits = FittedCurve.allOf(wave);
        for (FittedCurve fit : fits) {
            CurveFit.Builder row = CurveFit.newBuilder()
                    .setRegion(region)
                    .setFeed(feed.toString())
                    .setDistribution(Distribution.valueOf(fit.shape().name().toLowerCase(Locale.ROOT)))
                    .setMeanDay(days(fit.mean()))
                    .setPeak(window.dateAt(fit.peak()))
                    .setMse(Figures.significant(fit.mse()))
                    .setBest(FittedCurve.best(fits).orElseThrow().shape() == fit.shape())
                    .setWholeWave(wave.isWhole())
                    .setInfections(Figures.rounded(wave.total()))
                    .setWindowFrom(Window.date(window.from()))
                    .setWindowTo(Window.date(window.to()));
            set(fit.quantile(0.5), window::dateAt, row::setMedian, row::setMedianLow, row::setMedianHigh);
            set(fit.quantile(0.025), window::dateAt, row::setP025, row::setP025Low, row::setP025High);
            set(fit.quantile(0.975), window::dateAt, row::setP975, row::setP975Low, row::setP975High);
            set(fit.standardDeviation(), CurveFits::days, row::setSdDays, row::setSdDaysLow, row::setSdDaysHigh);
            set(fit.span(), CurveFits::days, row::setIntervalDays, row::setIntervalDaysLow, row::setIntervalDaysHigh);
            findings.add(Catalogue.CURVE_FITS, row.build());
        }
    }

    private static double days(double days) {
        return Figures.rounded(Math.min(days, 1e9));
    }

    private static <T> void set(
            Estimate estimate, DoubleFunction<T> as, Consumer<T> value, Consumer<T> low, Consumer<T> high) {
        value.accept(as.apply(estimate.value()));
        low.accept(as.apply(estimate.low()));
        high.accept(as.apply(estimate.high()));
    }
}
