package io.undercount.analysis.internal.methods.forecasts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.backtest.Scores;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.engine.Runner;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.internal.outlook.WeeklyTable;
import io.undercount.analysis.internal.outlook.WeeklyTable.Column;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.analysis.sari.Backtest;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.avro.Forecast;
import io.undercount.epi.forecast.internal.Distribution;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Forecasts again from what was known in past weeks, and scores that against the counts as they now stand. */
public final class ForecastBacktest {
    private static final int MOST_ROUNDS = 52;
    private static final int BASELINE_WEEKS = 104;

    private final Runner runner;
    private final Reports reports;
    private final Scores scores = new Scores();

    public ForecastBacktest(Runner runner, Reports reports) {
        this.runner = runner;
        this.reports = reports;
    }

    /** From the last publication of each week in a range, and at most the latest 52. The last of all has nothing to be scored by. */
    public List<Backtest.Metric> ofPublications(WeekRange range) {
        NavigableMap<EpiWeek, Long> times = new TreeMap<>();
        Reports weekly = weekly((values, observation) -> true);
        weekly.subjects()
                .forEach(subject -> weekly.forEach(subject, observation -> {
                    if (observation.reportedAt() != Observation.UNDATED) {
                        times.merge(
                                WeekCalendar.EPI.weekOf(Timeliness.dayOf(observation.reportedAt())),
                                observation.reportedAt(),
                                Math::max);
                    }
                }));
        times.pollLastEntry();
        return of(times.subMap(range.from(), true, range.to(), true).descendingMap().values().stream()
                .limit(MOST_ROUNDS)
                .map(time -> weekly((values, observation) -> observation.reportedAt() <= time))
                .toList());
    }

    /** From the final counts up to each week of a range, for a history without its publications. */
    public List<Backtest.Metric> ofWeeks(WeekRange range) {
        Set<EpiWeek> weeks = new TreeSet<>();
        Reports weekly = weekly((values, observation) -> true);
        weekly.subjects()
                .forEach(subject -> weekly.chunksOf(subject)
                        .forEach(chunk -> weekly.chunk(subject, chunk)
                                .forEachValue(
                                        subject,
                                        chunk,
                                        (first, last) -> ReportValues.of(subject, chunk)
                                                .weekOf(last)
                                                .filter(range::has)
                                                .ifPresent(weeks::add))));
        return of(weeks.stream()
                .map(origin -> weekly((values, observation) -> values.weekOf(observation)
                        .filter(week -> week.compareTo(origin) <= 0)
                        .isPresent()))
                .toList());
    }

    private Reports weekly(BiPredicate<ReportValues<?>, Observation> known) {
        return reports.where((subject, chunk) -> {
            ReportValues<?> values = ReportValues.of(subject, chunk);
            return observation -> values.weekOf(observation).isPresent() && known.test(values, observation);
        });
    }

    private List<Backtest.Metric> of(List<Reports> rounds) {
        if (rounds.isEmpty()) {
            return List.of();
        }
        Batch now = new Batch(runner, reports, LocalDate.EPOCH, Long.MAX_VALUE);
        now.run(subject -> subject.kind() == Subject.Kind.REGION, List.of(Catalogue.FORECASTS), findings -> true);
        Map<String, SubjectState> outlooks = new HashMap<>();
        for (Reports known : rounds) {
            Map<List<Object>, List<Forecast>> series = new Batch(runner, known, LocalDate.EPOCH, Long.MAX_VALUE)
                            .run(
                                    subject -> subject.kind() != Subject.Kind.SCENARIO,
                                    List.of(Catalogue.FORECASTS),
                                    findings -> findings.rows(Catalogue.FORECASTS))
                            .stream()
                            .flatMap(List::stream)
                            .filter(row -> row.getQuantiles() != null && row.getHorizon() >= 0)
                            .collect(Collectors.groupingBy(row -> Arrays.<Object>asList(
                                    row.getRegion(), row.getMeasure(), row.getAgeGroup(), row.getPathogen())));
            series.values().stream()
                    .filter(rows -> rows.get(0).getHorizon() == 0)
                    .forEach(rows -> {
                        Forecast origin = rows.get(0);
                        SubjectState outlook = outlooks.computeIfAbsent(
                                origin.getRegion(), region -> now.state(OutlookInput.of(region)));
                        Optional.ofNullable(OutlookInput.tables(outlook, origin.getMeasure())
                                        .get(requireNonNullElse(origin.getAgeGroup(), OutlookInput.ALL_AGES)))
                                .ifPresent(table -> score(origin, rows.subList(1, rows.size()), table));
                    });
        }
        return scores.metrics();
    }

    /** The baseline stays at the newest week's nowcast, so late reports do not make it easy to beat. */
    private void score(Forecast origin, List<Forecast> ahead, WeeklyTable table) {
        String pathogen = requireNonNullElse(origin.getPathogen(), WeeklyTable.ALL_CAUSES);
        double[] counts = table.get(Column.COUNT, pathogen);
        EpiWeek label = EpiWeek.parse(origin.getWeek());
        int start = table.axis().indexOf(label.year(), label.week());
        // The newest weeks of the file are no truth yet.
        int end = counts.length;
        while (end > 0 && (table.get(Column.LOWER_BOUND)[end - 1] > 0 || isChanging(table, end - 1))) {
            end--;
        }
        for (Forecast row : ahead) {
            int horizon = row.getHorizon();
            if (start + horizon >= end || Double.isNaN(counts[start + horizon])) {
                continue;
            }
            double truth = counts[start + horizon];
            double[] changes = Samples.known(IntStream.rangeClosed(Math.max(horizon, start - BASELINE_WEEKS), start)
                    .mapToDouble(week -> counts[week] - counts[week - horizon])
                    .toArray());
            if (changes.length > 0) {
                Distribution forecast = distributionOf(row);
                scores.count("forecast_score_" + horizon, forecast.score(truth), 1);
                scores.count(
                        "forecast_relative_score_" + horizon,
                        forecast.score(truth),
                        Distribution.flat(distributionOf(origin).median(), changes)
                                .score(truth));
                scores.count(
                        "forecast_coverage_50_" + horizon,
                        forecast.at("0.25") <= truth && truth <= forecast.at("0.75"));
                scores.count(
                        "forecast_coverage_95_" + horizon,
                        forecast.at("0.025") <= truth && truth <= forecast.at("0.975"));
            }
        }
    }

    /** Whether a week's nowcast is still unsure by more than a twentieth. */
    private static boolean isChanging(WeeklyTable table, int week) {
        return table.get(Column.HIGH)[week] - table.get(Column.LOW)[week] > 0.1 * table.get(Column.COUNT)[week];
    }

    private static Distribution distributionOf(Forecast row) {
        return new Distribution(
                level -> requireNonNull(requireNonNull(row.getQuantiles()).get(Distribution.LEVELS.get(level))));
    }
}
