package io.undercount.analysis.internal.outlook;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Intensity;
import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A series' weeks as columns, for all causes and for each pathogen. It travels a year at a time, and its layout is stored. */
public final class WeeklyTable {
    /** Stands for all causes among the pathogens. */
    public static final String ALL_CAUSES = "";

    /** By the levels of the seasons' thresholds. */
    public static final List<Intensity> INTENSITIES = List.of(Intensity.values());

    private final WeekCalendar calendar;
    private final WeekAxis axis;
    private final Map<String, double[]> columns;

    /** The first four are of a pathogen, and the rest of the series. What is not known is NaN. */
    public enum Column {
        /** As reported, or its nowcast. */
        COUNT('n'),
        /** The ends of a nowcast's interval. */
        LOW('l'),
        HIGH('h'),
        /** What seasons are judged by, for those who reported: with the untested, and without a shortfall or its catch-up. */
        CASES('c'),
        /** The size of the source that reported. */
        EXPOSURE('e'),
        /** The part of the usual source that this is. */
        SHARE('s'),
        /** 1 if reports are lacking, and how many is not known. */
        LOWER_BOUND('b'),
        /** 1 if the week is ignored, or a pandemic's. */
        UNUSUAL('u'),
        /** 1 if a change of level has been declared from this week on. */
        NEW_LEVEL('a');

        private final char letter;

        Column(char letter) {
            this.letter = letter;
        }

        public String of(String pathogen) {
            return letter + pathogen;
        }
    }

    private record Year(int year, int firstWeek, WeekCalendar calendar, int weeks, Map<String, double[]> columns) {
        static Year of(byte[] bytes) {
            Unpacker in = Unpacker.versioned(bytes);
            Year year = new Year(
                    in.integer(),
                    in.integer(),
                    in.flag() ? WeekCalendar.ISO : WeekCalendar.EPI,
                    in.integer(),
                    new HashMap<>());
            while (in.hasMore()) {
                year.columns.put(in.text(), in.reals());
            }
            return year;
        }

        int lastWeek() {
            return firstWeek + weeks - 1;
        }
    }

    private WeeklyTable(WeekCalendar calendar, WeekAxis axis, Map<String, double[]> columns) {
        this.calendar = calendar;
        this.axis = axis;
        this.columns = columns;
    }

    /** Some weeks of one year. */
    public static byte[] pack(EpiWeek first, WeekCalendar calendar, int weeks, SortedMap<String, double[]> columns) {
        Packer out = Packer.versioned()
                .number(first.year())
                .number(first.week())
                .flag(calendar == WeekCalendar.ISO)
                .number(weeks);
        columns.forEach((name, values) -> {
            if (Samples.known(values).length > 0) {
                out.text(name).reals(values);
            }
        });
        return out.toBytes();
    }

    /** From at least one packed year, in order. */
    static WeeklyTable of(Collection<byte[]> packed) {
        NavigableMap<Integer, Year> years = new TreeMap<>();
        packed.stream().map(Year::of).forEach(year -> years.put(year.year(), year));
        Year first = years.firstEntry().getValue();
        Year last = years.lastEntry().getValue();
        WeekAxis axis = new WeekAxis(
                first.year(),
                first.firstWeek(),
                last.year(),
                last.lastWeek(),
                year -> Math.max(
                        last.calendar().weeksIn(year),
                        years.getOrDefault(year, first).year() == year
                                ? years.getOrDefault(year, first).lastWeek()
                                : 0));
        Map<String, double[]> columns = new TreeMap<>();
        years.values()
                .forEach(year -> year.columns()
                        .forEach((name, values) -> System.arraycopy(
                                values,
                                0,
                                columns.computeIfAbsent(name, unused -> Samples.unknown(axis.size())),
                                axis.indexOf(year.year(), year.firstWeek()),
                                values.length)));
        return new WeeklyTable(last.calendar(), axis, columns);
    }

    /** The index of the first week in which two packings of one year differ, or a little earlier. Null stands for none. */
    public int firstDifference(byte @Nullable [] before, byte @Nullable [] after) {
        Year one = Year.of(requireNonNull(after == null ? before : after));
        Year other = before == null || after == null ? null : Year.of(before);
        if (other == null
                || other.firstWeek() != one.firstWeek()
                || !other.columns().keySet().equals(one.columns().keySet())) {
            return Math.min(axis.size(), axis.indexOf(one.year(), 1));
        }
        int same = one.columns().entrySet().stream()
                .mapToInt(column ->
                        Arrays.mismatch(column.getValue(), other.columns().get(column.getKey())))
                .filter(place -> place >= 0)
                .min()
                .orElse(one.weeks());
        return Math.min(axis.size(), axis.indexOf(one.year(), one.firstWeek()) + same);
    }

    public WeekAxis axis() {
        return axis;
    }

    public WeekCalendar calendar() {
        return calendar;
    }

    public EpiWeek week(int index) {
        return new EpiWeek(axis.year(index), axis.week(index));
    }

    /** Those that have a count, after all causes. */
    public List<String> pathogens() {
        String prefix = Column.COUNT.of("");
        return columns.keySet().stream()
                .filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .toList();
    }

    public double[] get(Column column, String pathogen) {
        return columns.containsKey(column.of(pathogen))
                ? requireNonNull(columns.get(column.of(pathogen)))
                : Samples.unknown(axis.size());
    }

    public double[] get(Column column) {
        return get(column, ALL_CAUSES);
    }

    public BitSet marked(Column column) {
        double[] marks = get(column);
        BitSet marked = new BitSet();
        for (int week = 0; week < marks.length; week++) {
            if (marks[week] > 0) {
                marked.set(week);
            }
        }
        return marked;
    }

    /** For a source of one size. */
    public double[] rates(Column column, String pathogen) {
        double[] counts = get(column, pathogen);
        double[] exposures = get(Column.EXPOSURE);
        double[] rates = new double[counts.length];
        for (int week = 0; week < rates.length; week++) {
            rates[week] = rate(counts[week], exposures[week]);
        }
        return rates;
    }

    public static double rate(double count, double exposure) {
        return exposure > 0 ? count / exposure : Double.NaN;
    }

    /** The last week in which a pathogen has a count, and anyone reported; -1 if there is none. */
    public int lastOf(String pathogen) {
        double[] counts = get(Column.COUNT, pathogen);
        double[] exposures = get(Column.EXPOSURE);
        int last = counts.length - 1;
        while (last >= 0 && Double.isNaN(rate(counts[last], exposures[last]))) {
            last--;
        }
        return last;
    }
}
