package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Season;
import io.undercount.avro.Signal;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.time.Period;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a story's charts. A value that is not known is left out. */
public record StoryCharts(Story story, Settings settings) {
    private static final int MAX_WEEKS = 600;
    private static final int MAX_SEASONS = 6;

    /** A chart's rows, with the name of what they count. */
    public record Chart(String label, List<Map<String, Object>> rows) {
        static final Chart NONE = new Chart("", List.of());
    }

    private static Map<String, Object> row(Object... pairs) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            if (!(pairs[i + 1] instanceof Double value) || Double.isFinite(value)) {
                row.put(
                        (String) pairs[i],
                        pairs[i + 1] instanceof Double value ? Math.rint(10 * value) / 10 : pairs[i + 1]);
            }
        }
        return row;
    }

    /** Each week's reported count and the parts of the missed, of the kind that is missed most. */
    public Chart parts() {
        WeekCalendar calendar = story.briefing.frame().calendar();
        return story.months.entrySet().stream()
                .filter(kind -> !kind.getKey().equals(Missed.INFECTIONS))
                .findFirst()
                .map(kind -> {
                    LocalDate last = Collections.min(List.of(
                            story.until,
                            kind.getValue().get(kind.getValue().size() - 1).getTo()));
                    LocalDate first = Collections.max(
                            List.of(story.since, kind.getValue().get(0).getFrom(), last.minusWeeks(MAX_WEEKS)));
                    List<LocalDate> starts = calendar.firstDayOf(calendar.weekOf(first))
                            .datesUntil(last.plusDays(1), Period.ofWeeks(1))
                            .toList();
                    Map<EpiWeek, Undercount> weeks = UndercountRows.within(
                                    kind.getValue(),
                                    starts.stream()
                                            .map(day -> new Periods(null, day, day.plusDays(6)))
                                            .toList())
                            .stream()
                            .collect(Collectors.toMap(week -> calendar.weekOf(week.getFrom()), week -> week));
                    return new Chart(
                            story.words.kind(kind.getKey(), story.briefing.selection(), story.region),
                            starts.stream()
                                    .map(calendar::weekOf)
                                    .map(week -> Optional.ofNullable(weeks.get(week))
                                            .map(own -> row(
                                                    "week",
                                                    week.toString(),
                                                    "reported",
                                                    own.getReported(),
                                                    "late",
                                                    Point.known(own.getLate()),
                                                    "silent",
                                                    Point.known(own.getSilent()),
                                                    "untested",
                                                    Point.known(own.getUntested()),
                                                    "unconfirmed",
                                                    Point.known(own.getUnconfirmed()),
                                                    "estimated",
                                                    Point.known(own.getEstimated())))
                                            .orElseGet(() -> row("week", week.toString())))
                                    .toList());
                })
                .orElse(Chart.NONE);
    }

    /** Each month's infections and cases, and the infections so far. A month's surveys are put on the same scales. */
    public Chart infections() {
        Map<YearMonth, Double> positive = surveys(Signal.prevalence);
        Map<YearMonth, Double> immune = surveys(Signal.seroprevalence);
        double days = settings.get(AscertainmentParameters.POSITIVE_DAYS);
        return new Chart(
                "infections",
                story.months.getOrDefault(Missed.INFECTIONS, List.of()).stream()
                        .map(month -> {
                            YearMonth key = YearMonth.from(month.getFrom());
                            long length = ChronoUnit.DAYS.between(month.getFrom(), month.getTo()) + 1;
                            return row(
                                    "month",
                                    key.toString(),
                                    "reported",
                                    month.getReported(),
                                    "estimated",
                                    Point.known(month.getEstimated()),
                                    "estimated_low",
                                    Point.known(month.getEstimatedLow()),
                                    "estimated_high",
                                    Point.known(month.getEstimatedHigh()),
                                    "survey",
                                    positive.getOrDefault(key, Double.NaN) * length / days,
                                    "cumulative",
                                    Point.known(month.getCumulative()),
                                    "cumulative_low",
                                    Point.known(month.getCumulativeLow()),
                                    "cumulative_high",
                                    Point.known(month.getCumulativeHigh()),
                                    "antibodies",
                                    immune.getOrDefault(key, Double.NaN));
                        })
                        .toList());
    }

    /** Each month's mean, in people. */
    private Map<YearMonth, Double> surveys(Signal signal) {
        Subject subject = Subject.region(story.region);
        Reports reports = story.results.reports();
        Map<YearMonth, DoubleSummaryStatistics> months = new HashMap<>();
        for (String chunk : reports.chunksOf(subject)) {
            Map<String, Object> series = ReportValues.seriesOf(subject, chunk);
            if (signal.name().equals(series.get("signal"))
                    && List.of("", settings.get(SeriesSettings.PATHOGEN))
                            .contains(series.getOrDefault("pathogen", ""))) {
                ReportValues.of(subject, chunk)
                        .standing(reports.chunk(subject, chunk))
                        .forEach((day, fields) -> {
                            if (fields.get("value") instanceof Number share
                                    && fields.get("population") instanceof Number people) {
                                months.computeIfAbsent(
                                                YearMonth.from(LocalDate.ofEpochDay(day)),
                                                none -> new DoubleSummaryStatistics())
                                        .accept(share.doubleValue() * people.doubleValue());
                            }
                        });
            }
        }
        return months.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, month -> month.getValue().getAverage()));
    }

    /** The season that the period ends in, with its thresholds, over those before it. Each is in a field of its own name. */
    public Chart seasons() {
        WeekCalendar calendar = story.briefing.frame().calendar();
        List<Season> seasons = story
                .results
                .all(
                        Catalogue.SEASONS,
                        story.stratum() + Keys.prefix(story.briefing.selection().pathogen()))
                .stream()
                .filter(season -> season.getSeason() != null
                        && season.getFirstWeek() != null
                        && !calendar.firstDayOf(EpiWeek.parse(season.getFirstWeek()))
                                .isAfter(story.until))
                .sorted(Comparator.comparing(Season::getFirstWeek).reversed())
                .limit(MAX_SEASONS)
                .toList();
        if (seasons.size() < 2) {
            return Chart.NONE;
        }
        Map<String, Double> counts = counts();
        Season own = seasons.get(0);
        return new Chart(
                own.getSeason(),
                IntStream.range(0, 52)
                        .mapToObj(offset -> {
                            Map<String, Object> row = row(
                                    "week",
                                    "W"
                                            + calendar.plusWeeks(EpiWeek.parse(own.getFirstWeek()), offset)
                                                    .week(),
                                    "epidemic",
                                    Point.known(own.getEpidemicThreshold()),
                                    "medium",
                                    Point.known(own.getMediumThreshold()),
                                    "high",
                                    Point.known(own.getHighThreshold()),
                                    "very_high",
                                    Point.known(own.getVeryHighThreshold()));
                            seasons.forEach(season -> row.putAll(row(
                                    "total_" + season.getSeason(),
                                    counts.getOrDefault(
                                            calendar.plusWeeks(EpiWeek.parse(season.getFirstWeek()), offset)
                                                    .toString(),
                                            Double.NaN))));
                            return row;
                        })
                        .toList());
    }

    /** Complete where that is known, since the thresholds are of complete counts. */
    private Map<String, Double> counts() {
        Selection selection = story.briefing.selection();
        Map<String, Double> counts = new HashMap<>();
        story.results
                .all(selection.ageGroup().isEmpty() ? Catalogue.SARI_WEEKS : Catalogue.SARI_AGE_WEEKS, story.series())
                .forEach(week -> counts.put(
                        week.getWeek(),
                        !story.briefing.ofPathogen()
                                ? requireNonNullElse(week.getComplete(), Point.known(week.getTotal()))
                                : selection.pathogen().equals(settings.get(SeriesSettings.PATHOGEN))
                                        ? Point.known(week.getConfirmed())
                                        : Double.NaN));
        story.results
                .all(Catalogue.PATHOGEN_WEEKS, story.stratum() + Keys.prefix(selection.pathogen()))
                .forEach(week -> counts.put(week.getWeek(), Point.known(week.getConfirmed())));
        return counts;
    }

    /** A curve's weeks, and then the fan of its forecast. */
    public static List<Map<String, Object>> fan(Curve curve) {
        Stream<Map<String, Object>> past = curve.points().stream()
                .map(week -> row(
                        "week",
                        week.week().toString(),
                        "count",
                        week.count(),
                        "expected",
                        week.expected().value(),
                        "expected_low",
                        week.expected().low(),
                        "expected_high",
                        week.expected().high(),
                        "nowcast",
                        week.nowcast().value(),
                        "nowcast_low",
                        week.nowcast().low(),
                        "nowcast_high",
                        week.nowcast().high()));
        Stream<Map<String, Object>> ahead = curve.forecasts().stream()
                .filter(week -> week.getQuantiles() != null
                        && week.getOriginWeek().equals(curve.latest().week().toString()))
                .map(week -> {
                    ToDoubleFunction<String> at =
                            level -> Point.known(week.getQuantiles().get(level));
                    return row(
                            "week",
                            week.getWeek(),
                            "forecast",
                            at.applyAsDouble("0.5"),
                            "forecast_low",
                            at.applyAsDouble("0.025"),
                            "forecast_high",
                            at.applyAsDouble("0.975"),
                            "likely_low",
                            at.applyAsDouble("0.25"),
                            "likely_high",
                            at.applyAsDouble("0.75"));
                });
        return Stream.concat(past, ahead).toList();
    }
}
