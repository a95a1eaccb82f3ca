package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One year of a weekly series, by the numbers of its weeks. */
public final class WeekBlock {
    public static final int LAST_WEEK = 53;

    /** The places of these two among a week's values. */
    public static final int TOTAL = 0;

    public static final int CONFIRMED = 1;

    private final List<String> fields = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final @Nullable Week[] weeks = new Week[LAST_WEEK + 1];

    public WeekBlock() {
        add(Fields.TOTAL);
        add(Fields.CONFIRMED);
    }

    /** Of the weeks before one. */
    public WeekBlock copyBefore(int week) {
        WeekBlock copy = new WeekBlock();
        fields.forEach(copy::add);
        System.arraycopy(weeks, 0, copy.weeks, 0, week);
        return copy;
    }

    /** In the order of a week's values. */
    public List<String> fields() {
        return Collections.unmodifiableList(fields);
    }

    /** Returns a field's place, which it is given if it has none. */
    public int add(String field) {
        Integer place = places.get(field);
        if (place == null) {
            places.put(field, fields.size());
            fields.add(field);
        }
        return place == null ? fields.size() - 1 : place;
    }

    /** -1 if it has no such field. */
    public int placeOf(String field) {
        return places.getOrDefault(field, -1);
    }

    /** A week's values from their names. */
    public double[] values(Map<String, ? extends Number> named) {
        double[] values = Samples.unknown(fields.size());
        for (Map.Entry<String, ? extends Number> each : named.entrySet()) {
            int place = add(each.getKey());
            values = place < values.length ? values : Arrays.copyOf(values, place + 1);
            values[place] = each.getValue().doubleValue();
        }
        return values;
    }

    public @Nullable Week week(int week) {
        return weeks[week];
    }

    public void put(int week, Week values) {
        weeks[week] = values;
    }

    /** Takes another block's week, with its values in their places here. */
    public void copy(int week, WeekBlock from) {
        Week other = requireNonNull(from.weeks[week]);
        from.fields.forEach(this::add);
        weeks[week] = new Week(
                other.calendar(),
                other.parent(),
                other.revisions().stream()
                        .map(revision -> new Week.Revision(
                                revision.first(),
                                revision.last(),
                                fields.stream()
                                        .mapToDouble(field -> Week.value(revision.values(), from.placeOf(field)))
                                        .toArray()))
                        .toList(),
                other.reasons());
    }

    /** The numbers of its weeks, in order. */
    public IntStream numbers() {
        return IntStream.rangeClosed(1, LAST_WEEK).filter(week -> weeks[week] != null);
    }

    /** The standing value; NaN if it is not known. */
    public double get(int week, String field) {
        return get(week, placeOf(field));
    }

    public double get(int week, int place) {
        Week values = weeks[week];
        return values == null ? Double.NaN : Week.value(values.standing(), place);
    }

    /** The first week that now stands otherwise than in an earlier block; above {@link #LAST_WEEK} if there is none. */
    int firstChangeFrom(WeekBlock earlier) {
        int[] then = fields.stream().mapToInt(earlier::placeOf).toArray();
        int[] gone = earlier.fields.stream()
                .filter(field -> placeOf(field) < 0)
                .mapToInt(earlier::placeOf)
                .toArray();
        int week = 1;
        while (week <= LAST_WEEK && isSame(weeks[week], earlier.weeks[week], then, gone)) {
            week++;
        }
        return week;
    }

    /** The first week that differs from an earlier block's in anything, if only in its revisions. */
    int firstRevisedFrom(WeekBlock earlier) {
        int week = 1;
        boolean samePlaces = fields.equals(earlier.fields);
        while (samePlaces
                && week <= LAST_WEEK
                && ((weeks[week] == null || earlier.weeks[week] == null)
                        ? (weeks[week] == null && earlier.weeks[week] == null)
                        : weeks[week].hasTheHistoryOf(earlier.weeks[week]))) {
            week++;
        }
        return week;
    }

    private static boolean isSame(@Nullable Week now, @Nullable Week before, int[] placesBefore, int[] gone) {
        if (now == null || before == null) {
            return now == null && before == null;
        }
        boolean same = now.firstReported() == before.firstReported()
                && now.calendar() == before.calendar()
                && now.reasons().equals(before.reasons());
        for (int place = 0; same && place < placesBefore.length; place++) {
            same = Double.compare(Week.value(now.standing(), place), Week.value(before.standing(), placesBefore[place]))
                    == 0;
        }
        for (int place : gone) {
            same &= Double.isNaN(Week.value(before.standing(), place));
        }
        return same;
    }

    /** The distinct times at which anything in it is known to have been published, in order. */
    long[] publications() {
        long[] times = new long[64];
        int count = 0;
        for (Week week : weeks) {
            for (Week.Revision revision : week == null ? List.<Week.Revision>of() : week.revisions()) {
                times = count + 2 > times.length ? Arrays.copyOf(times, 2 * times.length) : times;
                times[count++] = revision.first();
                times[count] = revision.last();
                count += revision.last() == revision.first() ? 0 : 1;
            }
        }
        return Publications.distinct(times, count);
    }

    void packInto(Packer out) {
        out.list(fields, out::text);
        Week before = null;
        for (Week week : weeks) {
            out.flag(week != null);
            if (week != null) {
                week.packInto(out, before);
                before = week;
            }
        }
    }

    static WeekBlock unpack(Unpacker in) {
        WeekBlock block = new WeekBlock();
        in.list(in::text).forEach(block::add);
        Week before = null;
        for (int week = 0; week <= LAST_WEEK; week++) {
            if (in.flag()) {
                before = Week.unpack(in, before);
                block.weeks[week] = before;
            }
        }
        return block;
    }
}
