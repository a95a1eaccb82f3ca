package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Names;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.NoveltyInterval;
import io.undercount.epi.sari.OnsetDetector;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures alarms, intervals and nowcasts on history. Each sees only what came before it. */
public final class Backtest {
    private static final int WINDOW_WEEKS = 8;
    private static final Set<Integer> WINDOW_STARTS = Set.of(3, 11, 19, 27, 35, 43);
    private static final int NOWCAST_WEEKS = 4;
    private static final int TIMELINESS_WEEKS = 6;

    /** Two over the 5% that a 95% interval may miss (Gneiting and Raftery 2007). */
    private static final double MISS_PENALTY = 40;

    private final Settings settings;
    private final Plan plan;
    private final Map<String, Ratio> ratios = new LinkedHashMap<>();

    /**
     * What to measure where. Series are known by {@link #seriesKey}.
     *
     * @param ordinary the weeks in which an alarm is false, outside outbreaks
     * @param outbreaks a series' known outbreaks
     * @param intervals the weeks in which an interval should hold zero, outside outbreaks
     * @param publications the weeks whose publications are nowcast
     * @param otherAlarms another detector's verdict on each week of each series, to be scored instead of ours
     */
    public record Plan(
            WeekRange ordinary,
            Function<String, List<WeekRange>> outbreaks,
            WeekRange intervals,
            WeekRange publications,
            @Nullable Map<String, Map<EpiWeek, Boolean>> otherAlarms) {}

    /** A measure: {@code value} is {@code sum} over {@code of}. */
    public record Metric(String metric, double value, double sum, double of) {}

    private record Ratio(double sum, double of) {}

    public Backtest(Settings settings, Plan plan) {
        this.settings = settings;
        this.plan = plan;
    }

    public static String seriesKey(String region, Object measure) {
        return Keys.of(Names.of(region), measure);
    }

    public void add(Dossier dossier) {
        for (WeeklySeries series : WeeklySeries.allOf(dossier)) {
            List<WeekRange> outbreaks = plan.outbreaks().apply(seriesKey(series.region, series.measure));
            scoreAlarms(series, outbreaks);
            if (plan.otherAlarms() == null) {
                scoreIntervals(series, outbreaks);
                scoreNowcasts(series);
            }
        }
    }

    /** Those that the history has something to say on. */
    public List<Metric> metrics() {
        return new TreeMap<>(ratios)
                .entrySet().stream()
                        .filter(entry -> entry.getValue().of() > 0)
                        .map(entry -> {
                            Ratio ratio = entry.getValue();
                            return new Metric(
                                    entry.getKey(),
                                    Figures.rounded(ratio.sum() / ratio.of()),
                                    Figures.rounded(ratio.sum()),
                                    ratio.of());
                        })
                        .toList();
    }

    private void count(String metric, boolean hit) {
        count(metric, hit ? 1 : 0, 1);
    }

    private void count(String metric, double sum, double of) {
        ratios.merge(metric, new Ratio(sum, of), (a, b) -> new Ratio(a.sum() + b.sum(), a.of() + b.of()));
    }

    private Map<EpiWeek, Boolean> alarms(WeeklySeries series) {
        if (plan.otherAlarms() != null) {
            return plan.otherAlarms().getOrDefault(seriesKey(series.region, series.measure), Map.of());
        }
        OnsetDetector.Result result =
                SariSettings.detector(settings).run(series.axis, series.totals, series.levelChanges(settings));
        return IntStream.rangeClosed(0, series.last())
                .filter(week -> !Double.isNaN(result.scores()[week]))
                .boxed()
                .collect(Collectors.toMap(series::week, result.alarms()::get));
    }

    private void scoreAlarms(WeeklySeries series, List<WeekRange> outbreaks) {
        Map<EpiWeek, Boolean> alarms = alarms(series);
        alarms.forEach((week, alarm) -> {
            if (plan.ordinary().has(week) && outbreaks.stream().noneMatch(outbreak -> outbreak.has(week))) {
                count("alarm_rate", alarm);
            }
        });
        for (WeekRange outbreak : outbreaks) {
            OptionalInt delay = alarms.entrySet().stream()
                    .filter(week -> week.getValue() && outbreak.has(week.getKey()))
                    .mapToInt(week -> series.indexOf(week.getKey()) - series.indexOf(outbreak.from()))
                    .min();
            count("detected", delay.isPresent());
            delay.ifPresent(weeks -> count("detection_delay_weeks", weeks, 1));
            for (int weeks = 1; weeks <= TIMELINESS_WEEKS; weeks++) {
                count("detected_by_week_" + weeks, delay.orElse(weeks) < weeks);
            }
        }
    }

    private void scoreIntervals(WeeklySeries series, List<WeekRange> outbreaks) {
        for (int start = 0; start + WINDOW_WEEKS <= series.axis.size(); start++) {
            if (WINDOW_STARTS.contains(series.axis.week(start))) {
                Episode window = new Episode(start, start + WINDOW_WEEKS - 1, true);
                boolean ordinary = window.weeks()
                        .mapToObj(series::week)
                        .allMatch(week -> plan.intervals().has(week)
                                && outbreaks.stream().noneMatch(outbreak -> outbreak.has(week)));
                if (ordinary) {
                    scoreInterval(series, window);
                }
            }
        }
    }

    private void scoreInterval(WeeklySeries series, Episode window) {
        double[] known = Arrays.copyOf(series.totals, window.end() + 1);
        Seasons seasons = new Seasons(series.axis, known, series.levelChanges(settings), SariSettings.rules(settings));
        seasons.divideAt(window.start());
        if (seasons.canJudge(window.start()) && window.weeks().noneMatch(week -> Double.isNaN(seasons.excess(week)))) {
            Estimate novelty =
                    NoveltyInterval.of(seasons, window.start(), window.weeks().toArray());
            double low = Math.floor(novelty.low());
            double high = Math.ceil(novelty.high());
            count("interval_coverage", low <= 0 && high >= 0);
            count("interval_score", high - low + MISS_PENALTY * (Math.max(0, low) + Math.max(0, -high)), 1);
        }
    }

    private void scoreNowcasts(WeeklySeries series) {
        NavigableMap<Integer, Long> lastOfWeek = new TreeMap<>();
        series.publications().forEach(time -> lastOfWeek.put(series.indexOf(Timeliness.dayOf(time)), time));
        int horizon = SariSettings.nowcaster(settings).horizon();
        lastOfWeek.forEach((now, time) -> {
            if (plan.publications().has(series.weekOf(Timeliness.dayOf(time)))) {
                Completion completion = new Completion(series, time, settings);
                for (int week = now - NOWCAST_WEEKS; week < now; week++) {
                    Map.Entry<Integer, Long> later = lastOfWeek.ceilingEntry(week + horizon);
                    if (later != null && week + horizon > now) {
                        double truth = series.asOf(week, later.getValue(), WeeklyCount::total);
                        double published = series.asOf(week, time, WeeklyCount::total);
                        completion.total(week).ifPresent(nowcast -> scoreNowcast(nowcast, published, truth));
                    }
                }
            }
        });
    }

    private void scoreNowcast(Estimate nowcast, double published, double truth) {
        if (!Double.isNaN(truth)) {
            count("nowcast_error", Math.abs(nowcast.value() - truth), truth);
            count("nowcast_error_as_published", Math.abs(published - truth), truth);
            count("nowcast_coverage", nowcast.low() <= truth && truth <= nowcast.high());
        }
    }
}
