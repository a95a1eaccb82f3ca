package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.internal.outlook.OutlookSettings;
import io.undercount.analysis.internal.outlook.SettledSeasons;
import io.undercount.analysis.internal.outlook.WeeklyTable;
import io.undercount.analysis.internal.outlook.WeeklyTable.Column;
import io.undercount.analysis.internal.series.Completeness;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Intensity;
import io.undercount.epi.forecast.internal.WeeklyCounts;
import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.season.internal.SeasonalSeries;
import io.undercount.epi.season.internal.Thresholds;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives a series' weeks their intensity, and passes them on for its seasons and forecasts. */
final class SeriesOutlook {
    private static final int YEAR = 52;

    private final SeriesAnalysis analysis;
    private final WeeklySeries series;
    private final Settings settings;
    private final BitSet unusual;
    private SortedMap<Integer, SeasonalSeries.Reference> settled = Collections.emptySortedMap();
    private @Nullable SeasonalSeries seasons;

    SeriesOutlook(SeriesAnalysis analysis, Settings settings) {
        this.analysis = analysis;
        this.settings = settings;
        series = analysis.series;
        unusual = SeriesAnalysis.weeksIn(series, OutlookSettings.pandemics(settings));
        unusual.or(SeriesAnalysis.weeksIn(
                series, settings.find(SariParameters.IGNORE, series.region()).orElse(List.of())));
    }

    /** Only those that are declared. One that has been found may be just the difference between a mild year and a severe one. */
    private BitSet levelChanges() {
        BitSet changes = new BitSet();
        SariParameters.levelChanges(series, settings).stream()
                .map(LevelChange::week)
                .filter(series::has)
                .forEach(changes::set);
        return changes;
    }

    /** Goes on from seasons that still hold, unless an earlier week is asked for. */
    void resume(SortedMap<Integer, SeasonalSeries.Reference> unchanged) {
        settled = unchanged;
        seasons = null;
    }

    void keepIn(SettledSeasons checkpoint) {
        checkpoint.keep(seasons, series.last());
    }

    /** A week that is still filling up can be known to be high, but not to be less. */
    @Nullable
    Intensity intensityOf(int week) {
        if (!OutlookSettings.hasSeasons(settings) || week < SeasonalSeries.LEAST_SEASONS * YEAR - YEAR) {
            return null;
        }
        if (!settled.isEmpty() && week < settled.firstKey()) {
            resume(Collections.emptySortedMap());
        }
        if (seasons == null) {
            double[] rates = IntStream.rangeClosed(0, series.last())
                    .mapToDouble(each -> WeeklyTable.rate(
                            analysis.detections.count(each),
                            series.completeness().exposure(each)))
                    .toArray();
            seasons = new SeasonalSeries(
                    series.axis(),
                    rates,
                    unusual,
                    levelChanges(),
                    OutlookSettings.weeks(settings, series.region()),
                    settled);
        }
        int level = seasons.levelOf(week).orElse(-1);
        return level < (series.completeness().isLowerBound(week) ? Thresholds.HIGH : 0)
                ? null
                : WeeklyTable.INTENSITIES.get(level);
    }

    /** The years that hold the weeks from one on. */
    void send(int firstChanged, String parent, Findings findings) {
        List<Subject> receivers = new ArrayList<>();
        boolean forecasts = OutlookSettings.hasForecasts(settings) && findings.wants(Catalogue.FORECASTS);
        if (forecasts) {
            Subject siblings = OutlookInput.siblingsOf(series.region(), parent);
            receivers.add(siblings);
            findings.add(new Contribution(
                    siblings,
                    OutlookInput.sizes(series.measure()) + Keys.prefix(series.region(), ageGroup()),
                    Packer.versioned().number(size()).toBytes()));
        }
        if (forecasts
                || (OutlookSettings.hasSeasons(settings)
                        && (findings.wants(Catalogue.SEASONS) || findings.wants(Catalogue.ALERTS)))) {
            receivers.add(OutlookInput.of(series.region()));
        }
        WeekAxis axis = series.axis();
        for (int year = axis.year(Math.min(firstChanged, series.last()));
                !receivers.isEmpty() && year <= axis.year(series.last());
                year++) {
            String name = OutlookInput.weeks(series.measure(), series.region(), ageGroup()) + year;
            byte[] weeks = pack(Math.max(0, axis.indexOf(year, 1)), Math.min(axis.size(), axis.indexOf(year + 1, 1)));
            receivers.forEach(receiver -> findings.add(new Contribution(receiver, name, weeks)));
        }
    }

    /** Its count in the last closed year, which seldom changes. */
    private long size() {
        int last = Weeks.countTo(series.week(series.last()), series.calendar());
        int end = Math.max(0, series.last() + 1 - (last - WeeklyCounts.closedAt(last)));
        return Math.round(Samples.sum(Arrays.copyOfRange(series.totals(), Math.max(0, end - YEAR), end)));
    }

    private byte[] pack(int from, int to) {
        SortedMap<String, double[]> columns = new TreeMap<>();
        Function<String, double[]> column = name -> columns.computeIfAbsent(name, unused -> Samples.unknown(to - from));
        Completeness completeness = series.completeness();
        Pathogens pathogens = new Pathogens(series, settings.get(SeriesSettings.PATHOGEN));
        BitSet levels = levelChanges();
        for (int week = from; week < to; week++) {
            int place = week - from;
            ObjDoubleConsumer<String> cell = (name, value) -> column.apply(name)[place] = value;
            double cases = analysis.detections.count(week);
            boolean lacking = completeness.hasCount(week) && (Double.isNaN(cases) || completeness.isLowerBound(week));
            cell.accept(Column.EXPOSURE.of(""), completeness.exposure(week));
            cell.accept(Column.SHARE.of(""), completeness.reportedShare(week));
            cell.accept(Column.LOWER_BOUND.of(""), lacking ? 1 : 0);
            cell.accept(Column.UNUSUAL.of(""), unusual.get(week) ? 1 : 0);
            cell.accept(Column.NEW_LEVEL.of(""), levels.get(week) ? 1 : 0);
            put(
                    WeeklyTable.ALL_CAUSES,
                    series.completed()[week],
                    series.nowcasts().total(week),
                    cases,
                    cell);
            put(pathogens, pathogens.watched, week, cell);
            for (Pathogens.Pathogen other : pathogens.others) {
                put(pathogens, other, week, cell);
            }
        }
        return WeeklyTable.pack(series.week(from), series.calendar(), to - from, columns);
    }

    /** Without a nowcast of its own, a pathogen's count grows as the total does. */
    private void put(Pathogens pathogens, Pathogens.Pathogen pathogen, int week, ObjDoubleConsumer<String> cell) {
        double confirmed = series.value(series.label(week), pathogen.confirmed());
        if (Double.isNaN(confirmed)) {
            return;
        }
        double share = confirmed / Math.max(1, series.totals()[week]);
        Optional<Estimate> own =
                pathogen.equals(pathogens.watched) ? series.nowcasts().confirmed(week) : Optional.empty();
        Optional<Estimate> nowcast = own.or(() -> series.nowcasts()
                .total(week)
                .filter(total -> !Double.isNaN(share))
                .map(total -> {
                    double chance = 2 * Math.sqrt(share * Math.abs(total.value() - series.totals()[week]));
                    return new Estimate(share * total.value(), share * total.low(), share * total.high() + chance);
                }));
        double cases =
                pathogens.cases(pathogen, week, analysis.detections.count(week)).value();
        put(pathogen.name(), nowcast.map(Estimate::value).orElse(confirmed), nowcast, Math.rint(cases), cell);
    }

    private static void put(
            String pathogen, double count, Optional<Estimate> nowcast, double cases, ObjDoubleConsumer<String> cell) {
        cell.accept(Column.COUNT.of(pathogen), count);
        cell.accept(Column.CASES.of(pathogen), cases);
        nowcast.ifPresent(range -> {
            cell.accept(Column.LOW.of(pathogen), range.low());
            cell.accept(Column.HIGH.of(pathogen), range.high());
        });
    }

    private String ageGroup() {
        return requireNonNullElse(series.ageGroup(), OutlookInput.ALL_AGES);
    }
}
