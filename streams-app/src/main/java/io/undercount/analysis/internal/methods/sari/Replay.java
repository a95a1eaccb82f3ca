package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.backtest.Scores;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.series.LearntNowcasts;
import io.undercount.analysis.internal.series.Nowcasts;
import io.undercount.analysis.internal.series.Publications;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.sari.Backtest;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.avro.Measure;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.NoveltyInterval;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.DetectionResults;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures alarms, expectations, blame, intervals and nowcasts on history. Each sees only what came before it. */
public final class Replay {
    private static final int WINDOW_WEEKS = 8;
    private static final Set<Integer> WINDOW_STARTS = Set.of(3, 11, 19, 27, 35, 43);
    private static final int NOWCAST_WEEKS = 4;
    private static final int TIMELINESS_WEEKS = 6;
    private static final int LONGEST_EPISODE = 2 * 52;

    /** Two over the 5% that a 95% interval may miss (Gneiting and Raftery 2007). */
    private static final double MISS_PENALTY = 40;

    private final Settings settings;
    private final Backtest.Plan plan;
    private final Scores scores = new Scores();
    private final Set<String> seen = new HashSet<>();
    private int unscored;

    public Replay(Settings settings, Backtest.Plan plan) {
        this.settings = settings;
        this.plan = plan;
    }

    public void add(Region region) {
        for (WeeklySeries series : Stream.of(Measure.values())
                .flatMap(measure -> region.weekly(measure).own().stream())
                .toList()) {
            seen.add(Backtest.seriesKey(series.region(), series.measure()));
            List<WeekRange> outbreaks = plan.outbreaks().apply(Backtest.seriesKey(series.region(), series.measure()));
            if (plan.otherAlarms() != null) {
                scoreAlarms(
                        series,
                        plan.otherAlarms()
                                .getOrDefault(Backtest.seriesKey(series.region(), series.measure()), Map.of()),
                        outbreaks);
                continue;
            }
            SeriesAnalysis analysis = SeriesAnalysis.asItStands(series, settings);
            DetectionResults detections = analysis.detections;
            scoreAlarms(series, alarms(series, detections), outbreaks);
            IntPredicate judged = week -> detections.expectation(week) != null && !Double.isNaN(series.totals()[week]);
            IntPredicate ordinary = judged.and(week -> isOrdinary(series.week(week), plan.ordinary(), outbreaks));
            scoreExpectations(analysis, ordinary);
            scoreIntervals(
                    series, detections, judged.and(week -> isOrdinary(series.week(week), plan.intervals(), outbreaks)));
            new PlantedOutbreaks(series, settings, scores).score(ordinary);
            scoreNowcasts(series);
        }
    }

    /** Those that the history has something to say on. */
    public List<Backtest.Metric> metrics() {
        return scores.metrics();
    }

    /** Whether the history has the series with this {@link Backtest#seriesKey}. */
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

    private static Map<EpiWeek, Boolean> alarms(WeeklySeries series, DetectionResults detections) {
        return IntStream.rangeClosed(0, series.last())
                .filter(week -> !Double.isNaN(detections.score(week)))
                .boxed()
                .collect(Collectors.toMap(series::week, detections::alarm));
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

    private void scoreExpectations(SeriesAnalysis analysis, IntPredicate ordinary) {
        WeeklySeries series = analysis.series;
        DetectionResults detections = analysis.detections;
        IntStream.rangeClosed(0, series.last()).filter(ordinary).forEach(week -> {
            Estimate expected = requireNonNull(detections.expectation(week)).at(week);
            double total = series.totals()[week];
            scores.count("expected_coverage", expected.low() <= total && total <= expected.high());
            scores.count("expected_error", Math.abs(total - expected.value()), total);
        });
        for (Episode episode : analysis.episodes()) {
            scores.count("episode_weeks", episode.end() - episode.start() + 1, 1);
            scores.count("episodes_never_closed", episode.open() && episode.end() - episode.start() >= LONGEST_EPISODE);
        }
    }

    private void scoreIntervals(WeeklySeries series, DetectionResults detections, IntPredicate ordinary) {
        for (int start = 0; start + WINDOW_WEEKS <= series.axis().size(); start++) {
            int[] weeks = IntStream.range(start, start + WINDOW_WEEKS).toArray();
            if (WINDOW_STARTS.contains(series.axis().week(start))
                    && Arrays.stream(weeks).allMatch(ordinary)) {
                Expectation expectation = requireNonNull(detections.expectation(start));
                double observed = Arrays.stream(weeks)
                        .mapToDouble(week -> series.totals()[week])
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
        double[] known = Arrays.copyOf(series.totals(), weeks[weeks.length - 1] + 1);
        Seasons seasons = new Seasons(
                series.axis(), known, SariParameters.levelChanges(series, settings), SariParameters.rules(settings));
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

        Publications publications = series.publications();
        NavigableMap<Integer, Long> lastOfWeek = publications.lastOfEachWeek(series);
        int horizon = SeriesSettings.nowcaster(settings).horizon();
        lastOfWeek.forEach((now, time) -> {
            if (plan.publications().has(series.calendar().weekOf(Timeliness.dayOf(time)))) {
                Nowcasts nowcasts = new LearntNowcasts(series, publications.upTo(time), settings);
                for (int week = now - NOWCAST_WEEKS; week < now; week++) {
                    Map.Entry<Integer, Long> later = lastOfWeek.ceilingEntry(week + horizon);
                    if (later != null && week + horizon > now) {
                        double truth = series.asOf(week, later.getValue(), WeekBlock.TOTAL);
                        double published = series.asOf(week, time, WeekBlock.TOTAL);
                        nowcasts.total(week).ifPresent(nowcast -> scoreNowcast(nowcast, published, truth));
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
