package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Names;
import io.undercount.avro.Measure;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.NoveltyInterval;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.sari.internal.Judgements;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures alarms, expectations, blame, intervals and nowcasts on history. Each sees only what came before it. */
public final class Backtest {
    private static final int WINDOW_WEEKS = 8;
    private static final Set<Integer> WINDOW_STARTS = Set.of(3, 11, 19, 27, 35, 43);
    private static final int NOWCAST_WEEKS = 4;
    private static final int TIMELINESS_WEEKS = 6;
    private static final int LONGEST_EPISODE = 2 * 52;

    /** Two over the 5% that a 95% interval may miss (Gneiting and Raftery 2007). */
    private static final double MISS_PENALTY = 40;

    private final Settings settings;
    private final Plan plan;
    private final Scores scores = new Scores();
    private final Set<String> seen = new HashSet<>();
    private int unscored;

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

    public Backtest(Settings settings, Plan plan) {
        this.settings = settings;
        this.plan = plan;
    }

    public static String seriesKey(String region, Object measure) {
        return Keys.of(Names.of(region), measure);
    }

    public void add(Dossier dossier) {
        for (WeeklySeries series : Stream.of(Measure.values())
                .flatMap(measure -> new WeeklyFeed(dossier, measure, settings).own.stream())
                .toList()) {
            seen.add(seriesKey(series.region, series.measure));
            List<WeekRange> outbreaks = plan.outbreaks().apply(seriesKey(series.region, series.measure));
            if (plan.otherAlarms() != null) {
                scoreAlarms(
                        series,
                        plan.otherAlarms().getOrDefault(seriesKey(series.region, series.measure), Map.of()),
                        outbreaks);
                continue;
            }
            Judgements judgements = series.judged(settings);
            scoreAlarms(series, alarms(series, judgements), outbreaks);
            IntPredicate judged = week -> judgements.expectation(week) != null && !Double.isNaN(series.totals[week]);
            IntPredicate ordinary = judged.and(week -> isOrdinary(series.week(week), plan.ordinary(), outbreaks));
            scoreExpectations(series, judgements, ordinary);
            scoreIntervals(
                    series, judgements, judged.and(week -> isOrdinary(series.week(week), plan.intervals(), outbreaks)));
            new PlantedOutbreaks(series, settings, scores).score(ordinary);
            scoreNowcasts(series);
        }
    }

    /** Those that the history has something to say on. */
    public List<Metric> metrics() {
        return scores.metrics();
    }

    /** Whether the history has the series with this {@link #seriesKey}. */
    public boolean has(String series) {
        return seen.contains(series);
    }

    /** How many outbreaks are left out of the metrics, since the detector has judged none of their weeks. */
    public int outbreaksNotScored() {
        return unscored;
    }

    private static boolean isOrdinary(EpiWeek week, WeekRange range, List<WeekRange> outbreaks) {
        return range.has(week) && outbreaks.stream().noneMatch(outbreak -> outbreak.has(week));
    }

    private static Map<EpiWeek, Boolean> alarms(WeeklySeries series, Judgements judgements) {
        return IntStream.rangeClosed(0, series.last())
                .filter(week -> !Double.isNaN(judgements.score(week)))
                .boxed()
                .collect(Collectors.toMap(series::week, judgements::alarm));
    }

    private void scoreAlarms(WeeklySeries series, Map<EpiWeek, Boolean> alarms, List<WeekRange> outbreaks) {
        alarms.forEach((week, alarm) -> {
            if (isOrdinary(week, plan.ordinary(), outbreaks)) {
                scores.count("alarm_rate", alarm);
            }
        });
        for (WeekRange outbreak : outbreaks) {
            if (alarms.keySet().stream().noneMatch(outbreak::has)) {
                unscored++;
                continue;
            }
            OptionalInt delay = alarms.entrySet().stream()
                    .filter(week -> week.getValue() && outbreak.has(week.getKey()))
                    .mapToInt(week -> series.indexOf(week.getKey()) - series.indexOf(outbreak.from()))
                    .min();
            scores.count("detected", delay.isPresent());
            delay.ifPresent(weeks -> scores.count("detection_delay_weeks", weeks, 1));
            for (int weeks = 1; weeks <= TIMELINESS_WEEKS; weeks++) {
                scores.count("detected_by_week_" + weeks, delay.orElse(weeks) < weeks);
            }
        }
    }

    private void scoreExpectations(WeeklySeries series, Judgements judgements, IntPredicate ordinary) {
        IntStream.rangeClosed(0, series.last()).filter(ordinary).forEach(week -> {
            Estimate expected = requireNonNull(judgements.expectation(week)).at(week);
            double total = series.totals[week];
            scores.count("expected_coverage", expected.low() <= total && total <= expected.high());
            scores.count("expected_error", Math.abs(total - expected.value()), total);
        });
        for (Episode episode : new LiveAnalysis(series, settings).reference().episodes()) {
            scores.count("episode_weeks", episode.end() - episode.start() + 1, 1);
            scores.count("episodes_never_closed", episode.open() && episode.end() - episode.start() >= LONGEST_EPISODE);
        }
    }

    private void scoreIntervals(WeeklySeries series, Judgements judgements, IntPredicate ordinary) {
        for (int start = 0; start + WINDOW_WEEKS <= series.axis.size(); start++) {
            int[] weeks = IntStream.range(start, start + WINDOW_WEEKS).toArray();
            if (WINDOW_STARTS.contains(series.axis.week(start))
                    && Arrays.stream(weeks).allMatch(ordinary)) {
                Expectation expectation = requireNonNull(judgements.expectation(start));
                double observed = Arrays.stream(weeks)
                        .mapToDouble(week -> series.totals[week])
                        .sum();
                Estimate usual = expectation.around(
                        Arrays.stream(weeks)
                                .mapToDouble(week -> expectation.at(week).value())
                                .sum(),
                        weeks);
                scoreInterval("excess_interval", observed - usual.high(), observed - usual.low());
                scoreRupture(series, weeks);
            }
        }
    }

    /** The interval that a rupture in the first of these weeks would give. */
    private void scoreRupture(WeeklySeries series, int[] weeks) {
        double[] known = Arrays.copyOf(series.totals, weeks[weeks.length - 1] + 1);
        Seasons seasons = new Seasons(series.axis, known, series.levelChanges(settings), SariSettings.rules(settings));
        seasons.divideAt(weeks[0]);
        if (seasons.canJudge(weeks[0]) && Arrays.stream(weeks).noneMatch(week -> Double.isNaN(seasons.excess(week)))) {
            Estimate novelty = NoveltyInterval.of(seasons, weeks[0], weeks);
            scoreInterval("interval", novelty.low(), novelty.high());
        }
    }

    private void scoreInterval(String name, double lowEnd, double highEnd) {
        double low = Math.floor(lowEnd);
        double high = Math.ceil(highEnd);
        scores.count(name + "_coverage", low <= 0 && high >= 0);
        scores.count(name + "_score", high - low + MISS_PENALTY * (Math.max(0, low) + Math.max(0, -high)), 1);
    }

    private void scoreNowcasts(WeeklySeries series) {
        NavigableMap<Integer, Long> lastOfWeek = new TreeMap<>();
        LongStream.of(series.publications(Long.MAX_VALUE))
                .forEach(time -> lastOfWeek.put(series.indexOf(Timeliness.dayOf(time)), time));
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
            scores.count("nowcast_error", Math.abs(nowcast.value() - truth), truth);
            scores.count("nowcast_error_as_published", Math.abs(published - truth), truth);
            scores.count("nowcast_coverage", nowcast.low() <= truth && truth <= nowcast.high());
        }
    }
}
