package io.undercount.analysis.internal.methods.forecasts;

import io.undercount.analysis.findings.Figures;
import io.undercount.avro.Forecast;
import io.undercount.epi.forecast.internal.Distribution;
import io.undercount.epi.forecast.internal.ForecastModel;
import io.undercount.epi.forecast.internal.Forecaster;
import io.undercount.epi.forecast.internal.Outlook;
import io.undercount.schemas.EpiWeek;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One series' counts from three weeks back to four ahead. */
final class SeriesForecast {
    static final int FIRST = -3;
    static final int LAST = ForecastModel.HORIZONS;

    /** A forecast says so when its recent error is above this many times a flat count's. */
    private static final double WORSE = 1;

    final ForecastInput input;

    /** On the scale of the input. */
    private final Outlook outlook;

    private final double[] recentErrors;

    SeriesForecast(ForecastInput input, Forecaster forecaster) {
        this.input = input;
        outlook = new Outlook(input.known(), input.newest(2 - FIRST), forecaster);
        recentErrors = forecaster.recentErrors(outlook.settled());
    }

    /** As it will be reported. */
    Optional<Distribution> at(int horizon) {
        return outlook.at(horizon).map(week -> week.times(input.toReported(horizon)));
    }

    void scale(int horizon, double factor) {
        outlook.change(horizon, week -> week.times(factor));
    }

    /** It is a part of another series, and so cannot be above it. */
    void keepWithin(SeriesForecast whole) {
        int shift = input.known().last() - whole.input.known().last();
        IntStream.rangeClosed(FIRST, LAST)
                .filter(horizon -> horizon > 0 || input.isLowerBound(horizon) || input.isNowcast(horizon))
                .forEach(horizon -> whole.at(horizon + shift)
                        .ifPresent(most -> outlook.change(
                                horizon, week -> week.atMost(most.times(1 / input.toReported(horizon))))));
    }

    /** Without the fields that name the series. */
    Forecast row(int horizon) {
        Forecast row = new Forecast();
        EpiWeek week = input.week(horizon);
        row.setOriginWeek(input.week(0).toString());
        row.setWeek(week.toString());
        row.setWeekEnd(input.table().calendar().lastDayOf(week).toString());
        row.setHorizon(horizon);
        List<Message> reasons = new ArrayList<>();
        at(horizon)
                .ifPresentOrElse(
                        count -> {
                            Map<String, Long> quantiles = new LinkedHashMap<>();
                            IntStream.range(0, Distribution.LEVELS.size())
                                    .forEach(level ->
                                            quantiles.put(Distribution.LEVELS.get(level), Math.round(count.at(level))));
                            row.setQuantiles(quantiles);
                            row.setForecast(quantiles.get("0.5"));
                            row.setForecastLow(quantiles.get("0.025"));
                            row.setForecastHigh(quantiles.get("0.975"));
                            row.setPRising(Figures.of(outlook.chanceOfRise(horizon)));
                            if (outlook.restsOnLowerBound(horizon)) {
                                reasons.add(Code.FORECAST_FROM_INCOMPLETE.with());
                            }
                        },
                        () -> reasons.add(
                                horizon > 0 || input.isLowerBound(horizon)
                                        ? Code.TOO_SHORT_TO_FORECAST.with(Forecaster.LEAST_WEEKS)
                                        : Code.WEEK_HAS_NO_COUNT.with()));
        if (horizon > 0 && !Double.isNaN(recentErrors[horizon - 1])) {
            row.setRecentError(Math.rint(100 * recentErrors[horizon - 1]) / 100);
            if (row.getRecentError() > WORSE) {
                reasons.add(Code.WORSE_THAN_FLAT.with(Forecaster.WEEKS_SCORED));
            }
        }
        Reasons.set(row, reasons);
        return row;
    }
}
