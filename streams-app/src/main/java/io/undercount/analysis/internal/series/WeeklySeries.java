package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Measure;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import io.undercount.schemas.internal.Strata;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One region's cases or deaths, for all ages or for one group. Its axis runs from the first known total to the last, and
 * an <em>index</em> is a place on that. Weeks without a total may lie outside it, and are reached by their {@linkplain Weeks labels}.
 */
public final class WeeklySeries {
    private final SeriesKey key;
    private final WeekBlocks blocks;
    private final Settings settings;
    private final WeekCalendar calendar;
    private final WeekAxis axis;
    private final double[] totals;
    private final List<String> otherPathogens;
    private @Nullable Nowcasts nowcasts;
    private @Nullable Completeness completeness;
    private double @Nullable [] completed;

    /** It needs a week. If no total is known, the axis is the last week alone. */
    public WeeklySeries(SeriesKey key, WeekBlocks blocks, Settings settings) {
        this.key = key;
        this.blocks = blocks;
        this.settings = settings;
        calendar = blocks.calendar();
        Columns.Column known = blocks.totals(false);
        int first = labelOfKnown(known, known.first(), 1);
        int last = labelOfKnown(known, known.end() - 1, -1);
        // A series that has changed its calendar may hold a week 53 that its present one lacks.
        axis = new WeekAxis(
                Weeks.yearOf(first),
                Weeks.weekOf(first),
                Weeks.yearOf(last),
                Weeks.weekOf(last),
                year -> Math.max(blocks.lastWeekOf(year), calendar.weeksIn(year)));
        totals = new double[axis.size()];
        copy(known, totals);
        List<String> confirmed = blocks.fields(Fields.CONFIRMED_OF);
        if (confirmed.size() > Strata.MOST_PATHOGENS) {
            confirmed.sort(Comparator.comparingDouble(field -> -blocks.sum(field)));
        }
        otherPathogens = confirmed.stream()
                .limit(Strata.MOST_PATHOGENS)
                .map(field -> field.substring(Fields.CONFIRMED_OF.length()))
                .sorted()
                .toList();
    }

    /** From the head's cells to their places on the axis. */
    private void copy(Columns.Column cells, double[] weeks) {
        for (int week = 0, cell = 0; week < weeks.length; week++) {
            cell = week == 0 || axis.year(week) != axis.year(week - 1)
                    ? WeekBlocks.cell(axis.year(week), axis.week(week))
                    : cell + 1;
            weeks[week] = cells.get(cell);
        }
    }

    private int labelOfKnown(Columns.Column totals, int from, int step) {
        for (int cell = from; cell >= totals.first() && cell < totals.end(); cell += step) {
            if (!Double.isNaN(totals.get(cell))) {
                return Weeks.label(cell / WeekBlock.LAST_WEEK, cell % WeekBlock.LAST_WEEK + 1);
            }
        }
        return blocks.lastLabel();
    }

    /** A copy up to a week with a total, which is judged by other counts and has no nowcasts. */
    public WeeklySeries judgedBy(double[] otherTotals, double[] otherConfirmed) {
        WeekBlocks copy = new WeekBlocks(Checkpoints.discarded());
        int last = label(otherTotals.length - 1);
        for (int year : IntStream.of(blocks.years())
                .filter(year -> year <= Weeks.yearOf(last))
                .toArray()) {
            WeekBlock block = blocks.block(year)
                    .copyBefore(year < Weeks.yearOf(last) ? WeekBlock.LAST_WEEK + 1 : Weeks.weekOf(last) + 1);
            block.numbers().filter(number -> has(axis.indexOf(year, number))).forEach(number -> {
                int index = axis.indexOf(year, number);
                Week week = requireNonNull(block.week(number));
                double[] values = block.values(Map.of(
                        Fields.ESTIMATED_TOTAL, otherTotals[index], Fields.ESTIMATED_CONFIRMED, otherConfirmed[index]));
                Arrays.setAll(values, place -> Double.isNaN(values[place]) ? block.get(number, place) : values[place]);
                block.put(
                        number,
                        new Week(
                                week.calendar(),
                                "",
                                List.of(new Week.Revision(week.firstReported(), week.firstReported(), values)),
                                week.reasons()));
            });
            copy.replace(year, block);
        }
        return new WeeklySeries(key, copy, settings).withoutNowcasts();
    }

    public WeeklySeries withoutNowcasts() {
        WeeklySeries copy = new WeeklySeries(key, blocks, settings);
        copy.nowcasts = Nowcasts.NONE;
        copy.completeness = new Completeness(copy, 0);
        return copy;
    }

    public String region() {
        return key.region();
    }

    public Measure measure() {
        return requireNonNull(key.measure());
    }

    /** Null for all ages. */
    public @Nullable String ageGroup() {
        return key.ageGroup();
    }

    /** The region, and the age group if it has one, for a sentence. */
    public Object name() {
        return key.ageGroup() == null ? region() : Code.AGE_GROUP_OF.with(region(), key.ageGroup());
    }

    /** What sentences call its counts. */
    public Message counted() {
        return SeriesSettings.counted(settings, region(), measure());
    }

    public WeekBlocks blocks() {
        return blocks;
    }

    public WeekCalendar calendar() {
        return calendar;
    }

    public WeekAxis axis() {
        return axis;
    }

    public int last() {
        return axis.size() - 1;
    }

    public boolean has(int index) {
        return index >= 0 && index < axis.size();
    }

    public int label(int index) {
        return Weeks.label(axis.year(index), axis.week(index));
    }

    public EpiWeek week(int index) {
        return Weeks.of(label(index));
    }

    public LocalDate lastDay(int index) {
        return calendar.lastDayOf(week(index));
    }

    public int indexOf(EpiWeek week) {
        return axis.indexOf(week.year(), week.week());
    }

    /** The index that a day's week has, or would have if the axis went on. */
    public int indexOf(LocalDate day) {
        return last() + (int) Math.floorDiv(ChronoUnit.DAYS.between(lastDay(last()), day) + 6, 7L);
    }

    /** The labels of its reported weeks from one on, in order. */
    public IntStream labelsFrom(int first) {
        return IntStream.of(blocks.years())
                .filter(year -> year >= Weeks.yearOf(first))
                .flatMap(year -> blocks.block(year).numbers().map(week -> Weeks.label(year, week)))
                .filter(label -> label >= first);
    }

    /** Null if the week with this label has no report. */
    public @Nullable Week reported(int label) {
        return blocks.block(Weeks.yearOf(label)).week(Weeks.weekOf(label));
    }

    /** The standing value of one of the {@link Fields} in the week with this label; NaN if it is not known. */
    public double value(int label, String field) {
        return blocks.value(label, field);
    }

    /** From the fields of its value and its ends. */
    public Optional<Estimate> estimate(int label, List<String> fields) {
        double value = value(label, fields.get(0));
        return Double.isNaN(value)
                ? Optional.empty()
                : Optional.of(new Estimate(value, value(label, fields.get(1)), value(label, fields.get(2))));
    }

    /** The latest that has been given by the week with this label; NaN if there is none, or it is zero. */
    public double population(int label) {
        for (int year = Weeks.yearOf(label), first = blocks.firstYearWith(Fields.POPULATION); year >= first; year--) {
            for (int week = year == Weeks.yearOf(label) ? Weeks.weekOf(label) : WeekBlock.LAST_WEEK;
                    week > 0 && blocks.has(Fields.POPULATION, year);
                    week--) {
                double people = blocks.block(year).get(week, Fields.POPULATION);
                if (!Double.isNaN(people)) {
                    return people == 0 ? Double.NaN : people;
                }
            }
        }
        return Double.NaN;
    }

    /** The pathogens beside the watched one that have the most confirmed cases, up to the limit, by name. */
    public List<String> otherPathogens() {
        return otherPathogens;
    }

    /** As reported; NaN where there is none. */
    public double[] totals() {
        return totals;
    }

    public boolean hasAnyTotal() {
        return !Double.isNaN(totals[last()]);
    }

    /** As {@link #totals}, of the watched pathogen. */
    public double confirmed(int index) {
        double estimated = value(label(index), Fields.ESTIMATED_CONFIRMED);
        return Double.isNaN(estimated) ? value(label(index), Fields.CONFIRMED) : estimated;
    }

    /** A week's value as it stood at a time, by its place in a {@link WeekBlock}; NaN if it had none. */
    public double asOf(int index, long time, int field) {
        Week week = has(index) ? reported(label(index)) : null;
        return week == null ? Double.NaN : Week.value(week.asOf(time), field);
    }

    /** The same by a field's name. */
    double asOf(int index, long time, String field) {
        return has(index) ? asOf(index, time, blocks.block(axis.year(index)).placeOf(field)) : Double.NaN;
    }

    /** Each week's value of a field that says who reported; null if no week has one. */
    double @Nullable [] column(String field) {
        if (!blocks.has(field)) {
            return null;
        }
        double[] values = new double[totals.length];
        copy(blocks.whoReported(field), values);
        return Samples.known(values).length == 0 ? null : values;
    }

    /** All of them. This reads every year. */
    public Publications publications() {
        return blocks.publications(Integer.MAX_VALUE);
    }

    /** At least those that its nowcasts look at, and those of so many weeks before them. */
    Publications recentPublications(int moreWeeks) {
        return blocks.publications(LearntNowcasts.weeksOfPublications(settings) + moreWeeks);
    }

    public Nowcasts nowcasts() {
        if (nowcasts == null) {

            nowcasts = blocks.has(Fields.CHILDREN_MISSING)
                    ? new SummedNowcasts(this)
                    : new LearntNowcasts(this, recentPublications(0), settings);
        }
        return nowcasts;
    }

    /** The totals, with each nowcast in the place of its week's count. */
    public double[] completed() {
        if (completed == null) {
            completed = new double[totals.length];
            copy(blocks.totals(true), completed);
            for (int week = nowcasts().firstLearnt(); week < totals.length; week++) {
                completed[week] = nowcasts().total(week).map(Estimate::value).orElse(Double.NaN);
            }
            for (int week = 0; week < totals.length; week++) {
                completed[week] = Double.isNaN(completed[week]) ? totals[week] : completed[week];
            }
        }
        return completed;
    }

    public Completeness completeness() {
        if (completeness == null) {
            completeness = new Completeness(this, settings.get(SeriesSettings.PROVISIONAL_WEEKS));
        }
        return completeness;
    }

    /** Of an alert that ends in this week. One that is over is history too once the series has long gone on without it. */
    public boolean isHistorical(int index, boolean active, Timeliness timeliness) {
        LocalDate end = lastDay(last());
        if (!active && timeliness.isHistorical(lastDay(index), Observation.UNDATED, end)) {
            return true;
        }
        Week week = reported(label(index));
        return timeliness.isHistorical(lastDay(index), week == null ? Observation.UNDATED : week.firstReported(), end);
    }
}
