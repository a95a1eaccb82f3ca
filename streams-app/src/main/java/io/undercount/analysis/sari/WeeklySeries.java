package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.silence.Heartbeat;
import io.undercount.avro.Measure;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.sari.internal.FitLog;
import io.undercount.epi.sari.internal.Judgements;
import io.undercount.epi.sari.internal.Monitor;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One region's cases or deaths, laid out week by week from the first known total to the last. */
final class WeeklySeries {
    final String region;
    final Measure measure;

    /** Null for all ages. */
    final @Nullable String ageGroup;

    final List<Period<WeeklyCount>> periods;
    final WeekAxis axis;
    final double[] totals;
    final double[] confirmed;

    final WeekCalendar calendar;

    /** What a reader must know of every total. */
    @Nullable
    String caveat;

    private final Map<Integer, SummedWeek> summed;
    private final NavigableMap<Integer, Long> populations = new TreeMap<>();
    private final List<@Nullable Period<WeeklyCount>> byIndex;

    /**
     * Needs at least one period. If no total is known, the axis is the last period alone.
     *
     * @param summed by the periods' numbers; empty for a series as it was reported
     */
    WeeklySeries(
            String region,
            Measure measure,
            @Nullable String ageGroup,
            List<Period<WeeklyCount>> periods,
            Map<Integer, SummedWeek> summed) {
        this.ageGroup = ageGroup;
        this.summed = summed;
        this.region = region;
        this.measure = measure;
        this.periods = periods;
        Period<WeeklyCount> latest = periods.get(periods.size() - 1);
        calendar = latest.standing().calendar();
        axis = axis(periods, calendar);
        totals = Samples.unknown(axis.size());
        confirmed = Samples.unknown(axis.size());
        byIndex = new ArrayList<>(Collections.nCopies(axis.size(), null));

        for (Period<WeeklyCount> period : periods) {
            int index = indexOf(WeeklyCount.weekOf(period));
            WeeklyCount count = period.standing();
            Long population = count.details().get(WeeklyCount.POPULATION);
            if (population != null) {
                populations.put(period.number(), population);
            }
            if (has(index)) {
                SummedWeek sum = summed(period);
                totals[index] = sum != null ? sum.total() : orUnknown(count.total());
                confirmed[index] = sum != null ? sum.confirmed() : orUnknown(count.confirmed());
                byIndex.set(index, period);
            }
        }
    }

    /** A copy that ends with a week whose total is known. Its counts may be changed. */
    WeeklySeries upTo(int index) {
        EpiWeek last = week(index);
        return new WeeklySeries(
                region,
                measure,
                ageGroup,
                periods.stream()
                        .filter(period -> WeeklyCount.weekOf(period).compareTo(last) <= 0)
                        .toList(),
                summed);
    }

    private static double orUnknown(@Nullable Long count) {
        return count == null ? Double.NaN : count;
    }

    /** The region, and the age group if it has one, for a sentence. */
    String name() {
        return ageGroup == null ? region : region + ", age group " + ageGroup;
    }

    boolean hasAnyTotal() {
        return !Double.isNaN(totals[last()]);
    }

    @Nullable
    WeeklyCount standing(int index) {
        Period<WeeklyCount> period = byIndex.get(index);
        return period == null ? null : period.standing();
    }

    @Nullable
    SummedWeek summed(Period<WeeklyCount> period) {
        return summed.isEmpty() ? null : summed.get(period.number());
    }

    /** The weeks on the axis of a sum of regions, by their indices; none for any other series. */
    Map<Integer, SummedWeek> summedRegions() {
        Map<Integer, SummedWeek> weeks = new HashMap<>();
        summed.forEach((number, sum) -> {
            if (sum.childrenMissing() != null && !Double.isNaN(sum.total())) {
                weeks.put(axis.indexOf(number / 100, number % 100), sum);
            }
        });
        return weeks;
    }

    /** The confirmed counts that a sum of regions lacks in some week of an episode, though some of the regions have them. */
    List<String> tooRare(Episode episode) {
        return episode.weeks()
                .mapToObj(byIndex::get)
                .flatMap(period -> Stream.ofNullable(period == null ? null : summed(period)))
                .flatMap(sum -> sum.tooRare().stream())
                .distinct()
                .toList();
    }

    /** The latest that has been given by a week; null if there is none, or it is zero. */
    @Nullable
    Long population(Period<WeeklyCount> period) {
        Map.Entry<Integer, Long> latest = populations.floorEntry(period.number());
        return latest == null || latest.getValue() == 0 ? null : latest.getValue();
    }

    /** A week that could not be summed is no news, so a group that stops silences its region. */
    void sendHeartbeat(Findings findings) {
        ToIntFunction<Period<WeeklyCount>> lastDay =
                period -> (int) calendar.lastDayOf(WeeklyCount.weekOf(period)).toEpochDay();
        Heartbeat.send(
                Feed.SARI,
                region,
                measure,
                summed.isEmpty()
                        ? periods
                        : periods.stream()
                                .filter(period -> summed(period) == null)
                                .toList(),
                lastDay,
                findings);
    }

    private static WeekAxis axis(List<Period<WeeklyCount>> periods, WeekCalendar calendar) {
        Period<WeeklyCount> firstKnown = null;
        Period<WeeklyCount> lastKnown = periods.get(periods.size() - 1);
        // A series that has changed its calendar may hold a week 53 that its present one lacks.
        Set<Integer> longYears = new HashSet<>();
        for (Period<WeeklyCount> period : periods) {
            if (period.standing().total() != null) {
                firstKnown = firstKnown == null ? period : firstKnown;
                lastKnown = period;
            }
            if (period.number() % 100 == 53) {
                longYears.add(period.number() / 100);
            }
        }
        EpiWeek first = WeeklyCount.weekOf(firstKnown == null ? lastKnown : firstKnown);
        EpiWeek last = WeeklyCount.weekOf(lastKnown);
        return new WeekAxis(
                first.year(),
                first.week(),
                last.year(),
                last.week(),
                year -> longYears.contains(year) ? 53 : calendar.weeksIn(year));
    }

    int last() {
        return axis.size() - 1;
    }

    boolean has(int index) {
        return index >= 0 && index < axis.size();
    }

    int indexOf(EpiWeek week) {
        return axis.indexOf(week.year(), week.week());
    }

    EpiWeek week(int index) {
        return new EpiWeek(axis.year(index), axis.week(index));
    }

    LocalDate lastDay(int index) {
        return calendar.lastDayOf(week(index));
    }

    /** Of an alert that ends in this week. One that is over is history too once the series has long gone on without it. */
    boolean isHistorical(int index, boolean active, Timeliness timeliness) {
        Period<WeeklyCount> period = byIndex.get(index);
        long reported = period == null ? Filing.UNDATED : period.firstReported();
        return timeliness.isHistorical(lastDay(index), reported, lastDay(last()))
                || (!active && timeliness.isHistorical(lastDay(index), Filing.UNDATED, lastDay(last())));
    }

    EpiWeek weekOf(LocalDate day) {
        return calendar.weekOf(day);
    }

    /** The index that a day's week has, or would have if the axis went on. */
    int indexOf(LocalDate day) {
        return last() + (int) Math.floorDiv(ChronoUnit.DAYS.between(lastDay(last()), day) + 6, 7L);
    }

    /** The times up to {@code knownAt} at which anything of this series is known to have been published, in order. */
    long[] publications(long knownAt) {
        long[] times = new long
                [2
                        * periods.stream()
                                .mapToInt(period -> period.versions().size())
                                .sum()];
        int count = 0;
        for (Period<WeeklyCount> period : periods) {
            for (Period.Version<WeeklyCount> version : period.versions()) {
                times[count++] = version.first();
                times[count] = version.last();
                count += version.last() == version.first() ? 0 : 1;
            }
        }
        Arrays.sort(times, 0, count);
        int distinct = 0;
        for (int i = 0; i < count && times[i] <= knownAt; i++) {
            if (times[i] != Filing.UNDATED && (distinct == 0 || times[i] != times[distinct - 1])) {
                times[distinct++] = times[i];
            }
        }
        return Arrays.copyOf(times, distinct);
    }

    /** A week's count as it stood at a time; NaN if it had none. */
    double asOf(int index, long time, Function<WeeklyCount, @Nullable Long> column) {
        Period<WeeklyCount> period = has(index) ? byIndex.get(index) : null;
        WeeklyCount stated = period == null ? null : period.asOf(time);
        return orUnknown(stated == null ? null : column.apply(stated));
    }

    List<LevelChange> levelChanges(Settings settings) {
        return settings.find(SariSettings.LEVEL_CHANGES, region).orElse(Map.of()).entrySet().stream()
                .map(change -> new LevelChange(indexOf(change.getKey()), change.getValue()))
                .toList();
    }

    /** Each week against the live expectation. */
    Judgements judged(Settings settings) {
        return judged(settings, FitLog.EMPTY);
    }

    Judgements judged(Settings settings, FitLog earlier) {
        BitSet ignored = new BitSet();
        for (WeekRange range : settings.find(SariSettings.IGNORE, region).orElse(List.of())) {
            ignored.set(Math.max(0, indexOf(range.from())), Math.max(0, indexOf(range.to()) + 1));
        }
        return Monitor.run(axis, totals, levelChanges(settings), ignored, SariSettings.monitorRules(settings), earlier);
    }

    /** Runs a detector on the known totals, closed up, and gives its findings their places on the axis. */
    BitSet detect(Function<double[], BitSet> detector) {
        BitSet found = detector.apply(Samples.known(totals));
        BitSet placed = new BitSet();
        int known = 0;
        for (int index = 0; index < totals.length; index++) {
            if (!Double.isNaN(totals[index]) && found.get(known++)) {
                placed.set(index);
            }
        }
        return placed;
    }
}
