package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.WeekCalendar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The years of one weekly series, kept among a subject's checkpoints. A year is read only when it is asked for. The head,
 * which is always read, has the weeks' totals and a few sums for each year.
 */
public final class WeekBlocks {
    private static final WeekBlock NO_WEEKS = new WeekBlock();
    private static final String HEAD = "head";

    /** Beside the sum of each field, the head has these for a year. */
    private static final String WEEKS = "#weeks";

    private static final String LAST_WEEK = "#last-week";
    private static final String LAST_CALENDAR = "#last-calendar";
    private static final String PARENT_WEEK = "#parent-week";
    private static final List<String> LAST_PUBLISHED = List.of("#published", "#published-before");

    /** The head has each week's value of these too. */
    private static final List<String> WHO_REPORTED = Stream.concat(
                    WhoReported.FIELDS.stream(), Stream.of(Fields.EXPOSURE))
            .toList();

    private final Checkpoints checkpoints;
    private final Map<Integer, WeekBlock> blocks = new HashMap<>();
    private final Columns byYear;
    private final Columns byWeek;

    /** The years that have been replaced, each with the first week that differs in anything. */
    private final SortedMap<Integer, Integer> replaced = new TreeMap<>();

    private boolean restarted;

    /** The year that was asked for last, as most are again. */
    private int latestYear;

    private WeekBlock latest = NO_WEEKS;
    private int firstChanged = Integer.MAX_VALUE;

    public WeekBlocks(Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
        Optional<Unpacker> head = checkpoints.get(HEAD);
        restarted = head.isEmpty();
        byYear = head.map(Columns::unpack).orElseGet(Columns::new);
        byWeek = head.map(Columns::unpack).orElseGet(Columns::new);
    }

    /** Those that have any week, in order. */
    public int[] years() {
        return yearsWith(WEEKS);
    }

    /** Those in which a field is known in any week. */
    public int[] yearsWith(String field) {
        return byYear.known(field);
    }

    public boolean has(String field) {
        return firstYearWith(field) < Integer.MAX_VALUE;
    }

    /** Above all years if there is none. */
    public int firstYearWith(String field) {
        return byYear.firstKnown(field);
    }

    boolean has(String field, int year) {
        return !Double.isNaN(byYear.get(field, year));
    }

    /** Of a field's standing values. */
    public double sum(String field) {
        return byYear.column(field).sum();
    }

    /** The fields with a prefix that are known in any week, in order. */
    public List<String> fields(String prefix) {
        List<String> fields = new ArrayList<>();
        for (String name : byYear.names()) {
            if (name.startsWith(prefix) && has(name)) {
                fields.add(name);
            }
        }
        Collections.sort(fields);
        return fields;
    }

    public int weeks() {
        return (int) sum(WEEKS);
    }

    /** The label of the last week, whether or not it has a total. It needs a week. */
    public int lastLabel() {
        int[] years = years();
        return Weeks.label(years[years.length - 1], lastWeekOf(years[years.length - 1]));
    }

    /** Zero for a year without weeks. */
    int lastWeekOf(int year) {
        return (int) byYear.get(LAST_WEEK, year);
    }

    /** That of the last week. */
    WeekCalendar calendar() {
        return byYear.get(LAST_CALENDAR, Weeks.yearOf(lastLabel())) > 0 ? WeekCalendar.ISO : WeekCalendar.EPI;
    }

    /** It is empty if there is no such year, and must not be changed. */
    public WeekBlock block(int year) {
        if (year != latestYear) {
            WeekBlock block = blocks.get(year);
            if (block == null) {
                block = has(WEEKS, year)
                        ? WeekBlock.unpack(checkpoints.get(year).orElseThrow())
                        : NO_WEEKS;
                blocks.put(year, block);
            }
            latest = block;
            latestYear = year;
        }
        return latest;
    }

    /** The standing value of a field in the week with a label; NaN if it is not known. A year that lacks the field is not read. */
    double value(int label, String field) {
        int year = Weeks.yearOf(label);
        return year == latestYear || has(field, year) ? block(year).get(Weeks.weekOf(label), field) : Double.NaN;
    }

    /** The label of the latest week that names a parent. */
    public OptionalInt lastNamingParent() {
        int[] years = yearsWith(PARENT_WEEK);
        return years.length == 0
                ? OptionalInt.empty()
                : OptionalInt.of(
                        Weeks.label(years[years.length - 1], (int) byYear.get(PARENT_WEEK, years[years.length - 1])));
    }

    /** Each week's total as it is judged, or with {@code nowcast}, that of a sum of regions, by {@link #cell}. */
    Columns.Column totals(boolean nowcast) {
        return byWeek.column(nowcast ? Fields.NOWCAST.get(0) : Fields.TOTAL);
    }

    /** One of the fields that say who reported, likewise. */
    Columns.Column whoReported(String field) {
        return byWeek.column(field);
    }

    static int cell(int year, int week) {
        return year * WeekBlock.LAST_WEEK + week - 1;
    }

    /** The publications of the last so many weeks that had any, and perhaps some earlier ones. */
    Publications publications(int weeks) {
        Columns.Column last = byYear.column(LAST_PUBLISHED.get(0));
        Columns.Column before = byYear.column(LAST_PUBLISHED.get(1));
        double since = IntStream.of(last.known()).mapToDouble(last::get).max().orElse(0)
                - (double) weeks * Publications.WEEK_MS;
        return Publications.of(IntStream.of(last.known())
                .boxed()
                .flatMapToLong(year -> before.get(year) >= since
                        ? LongStream.of(block(year).publications())
                        : DoubleStream.of(last.get(year), before.get(year))
                                .filter(Double::isFinite)
                                .mapToLong(time -> (long) time)));
    }

    /** Puts a year in the place of what it was. An empty block removes it. Call {@link #save} after the last. */
    public void replace(int year, WeekBlock block) {
        WeekBlock old = block(year);
        for (int week = 1; week <= WeekBlock.LAST_WEEK; week++) {
            restarted |= old.week(week) != null && block.week(week) == null;
        }
        int first = block.firstChangeFrom(old);
        firstChanged = first > WeekBlock.LAST_WEEK ? firstChanged : Math.min(firstChanged, Weeks.label(year, first));
        blocks.put(year, block);
        latestYear = 0;
        replaced.put(year, block.firstRevisedFrom(old));
        summarise(year, block);
    }

    private void summarise(int year, WeekBlock block) {
        byYear.clear(year);
        double[] sums = Samples.unknown(block.fields().size());
        int estimated = block.placeOf(Fields.ESTIMATED_TOTAL);
        int nowcast = block.placeOf(Fields.NOWCAST.get(0));
        int weeks = 0;
        int last = 0;
        int namingParent = 0;
        Columns.Column totals = totals(false);
        Columns.Column nowcasts = totals(true);
        for (int number = 1; number <= WeekBlock.LAST_WEEK; number++) {
            Week week = block.week(number);
            boolean isEstimated = !Double.isNaN(block.get(number, estimated));
            totals.set(cell(year, number), block.get(number, isEstimated ? estimated : WeekBlock.TOTAL));
            nowcasts.set(
                    cell(year, number),
                    Double.isNaN(totals.get(cell(year, number))) ? Double.NaN : block.get(number, nowcast));
            if (week != null) {
                addKnown(week.standing(), sums);
                weeks++;
                last = number;
                namingParent = week.parent().isEmpty() ? namingParent : number;
            }
        }
        for (String field : WHO_REPORTED) {
            int place = block.placeOf(field);
            for (int number = 1; number <= WeekBlock.LAST_WEEK; number++) {
                byWeek.set(field, cell(year, number), block.get(number, place));
            }
        }
        if (weeks > 0) {
            IntStream.range(0, sums.length)
                    .forEach(place -> byYear.set(block.fields().get(place), year, sums[place]));
            byYear.set(WEEKS, year, weeks);
            byYear.set(LAST_WEEK, year, last);
            byYear.set(LAST_CALENDAR, year, requireNonNull(block.week(last)).calendar() == WeekCalendar.ISO ? 1 : 0);
            byYear.set(PARENT_WEEK, year, namingParent == 0 ? Double.NaN : namingParent);
            long[] times = block.publications();
            for (int back = 0; back < Math.min(times.length, LAST_PUBLISHED.size()); back++) {
                byYear.set(LAST_PUBLISHED.get(back), year, (double) times[times.length - 1 - back]);
            }
        }
    }

    private static void addKnown(double[] values, double[] sums) {
        for (int place = 0; place < values.length; place++) {
            if (!Double.isNaN(values[place])) {
                sums[place] = values[place] + (Double.isNaN(sums[place]) ? 0 : sums[place]);
            }
        }
    }

    public void save() {
        replaced.keySet().forEach(year -> checkpoints.put(year, block(year)::packInto));
        if (isChanged()) {
            checkpoints.put(HEAD, out -> {
                byYear.packInto(out);
                byWeek.packInto(out);
            });
        }
    }

    /** Whether nothing that was worked out from it holds any longer, because it had no checkpoint or has lost a week. */
    public boolean isRestarted() {
        return restarted;
    }

    /** The years that have been replaced in this analysis, each with the first week that differs, if only in its revisions. */
    public SortedMap<Integer, Integer> replacedYears() {
        return replaced;
    }

    boolean isChanged() {
        return restarted || !replaced.isEmpty();
    }

    /** The label of the first week that stands otherwise than before; above all labels if there is none. */
    int firstChanged() {
        return firstChanged;
    }
}
