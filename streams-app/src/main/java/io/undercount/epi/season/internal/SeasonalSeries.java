package io.undercount.epi.season.internal;

import io.undercount.epi.sari.WeekAxis;
import io.undercount.epi.season.internal.SeasonCalendar.Year;
import io.undercount.epi.stats.Samples;
import io.undercount.text.internal.Code;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A weekly series as its seasons. Each is judged by the ordinary ones before it, so a week's intensity rests on no later week. */
public final class SeasonalSeries {
    public static final int LEAST_SEASONS = 3;
    private static final int YEAR = SeasonCalendar.YEAR;
    private static final int MOST_SEASONS = 10;
    private static final int YEARS_SEEN = 15;
    private static final double LEAST_KNOWN = 0.8;
    private static final double LEAST_PEAK = 5;

    /** The mean correlation between the years' curves. Years without a season give about 0. */
    private static final double LEAST_LIKENESS = 0.3;

    /** Vega et al. ask for at least so many seasons. */
    public static final int ENOUGH_SEASONS = 5;

    /** A pandemic's peak is more than three robust standard deviations above the usual one, and at least this many times as high. */
    private static final double PANDEMIC_RATIO = 2.5;

    private static final double PANDEMIC_DEVIATIONS = 3 * 1.4826;

    private final WeekAxis axis;
    private final double[] counts;
    private final BitSet unusual;
    private final BitSet levelChanges;
    private final @Nullable SeasonWeeks fixed;
    private final List<Year> years;
    private final SeasonCalendar calendar;
    private final Map<Integer, Reference> references;

    /**
     * What the earlier seasons say.
     *
     * @param lacking why there are no thresholds; null if there are
     * @param leftOut how many seasons were those of a pandemic, had ignored weeks, or came before a change of level
     */
    public record Reference(
            @Nullable Thresholds thresholds, @Nullable Code lacking, int used, int leftOut) {}

    /** {@code counts} are complete, and NaN where they are not known. No season is learnt from that has an {@code unusual} week, or that came before a change of level. If some seasons are {@code settled}, by their starts, it goes on from the first of them. */
    public SeasonalSeries(
            WeekAxis axis,
            double[] counts,
            BitSet unusual,
            BitSet levelChanges,
            @Nullable SeasonWeeks fixed,
            SortedMap<Integer, Reference> settled) {
        this.levelChanges = levelChanges;
        this.axis = axis;
        this.counts = counts;
        this.unusual = unusual;
        this.fixed = fixed;
        calendar = new SeasonCalendar(axis, counts, unusual, fixed);
        years = settled.isEmpty() ? calendar.years() : calendar.yearsFrom(settled.firstKey());
        references = new HashMap<>(settled);
    }

    /** The seasons from that of a week on, by their starts. Each holds for as long as the weeks up to its start do. */
    public SortedMap<Integer, Reference> settledFrom(int week) {
        SortedMap<Integer, Reference> settled = new TreeMap<>();
        years.stream()
                .filter(year -> year.end() >= week && calendar.isSettled(year.start()))
                .forEach(year -> settled.put(year.start(), referenceOf(year)));
        return settled;
    }

    public List<Year> years() {
        return years;
    }

    /** False between fixed seasons. */
    public boolean isWatched(int week) {
        return fixed == null || fixed.holds(axis.week(week));
    }

    /** One of the levels of {@link Thresholds}; empty if the week has no count, or its season no thresholds. */
    public OptionalInt levelOf(int week) {
        for (Year year : years) {
            Thresholds thresholds = year.start() <= week && week <= year.end()
                    ? referenceOf(year).thresholds()
                    : null;
            if (thresholds != null && !Double.isNaN(counts[week])) {
                return OptionalInt.of(thresholds.levelOf(counts[week]));
            }
        }
        return OptionalInt.empty();
    }

    public Reference referenceOf(Year year) {
        return references.computeIfAbsent(year.start(), this::referenceBefore);
    }

    private Reference referenceBefore(int start) {
        List<double[]> seasons = new ArrayList<>();
        int leftOut = 0;
        int partial = 0;
        int comparable = levelChanges.previousSetBit(Math.max(-1, start));
        for (int back = 1; back <= YEARS_SEEN && seasons.size() < MOST_SEASONS && (back - 1) * YEAR < start; back++) {
            int[] weeks = weeksOf(start, back);
            double[] season = Arrays.stream(weeks)
                    .mapToDouble(week -> week < 0 || week >= start ? Double.NaN : counts[week])
                    .toArray();
            if (Samples.known(season).length < LEAST_KNOWN * season.length) {
                partial += 2 * Samples.known(season).length > season.length ? 1 : 0;
                continue;
            }
            if ((comparable >= 0 && weeks[weeks.length / 4] < comparable)
                    || Arrays.stream(weeks).anyMatch(week -> week >= 0 && week < start && unusual.get(week))) {
                leftOut++;
            } else {
                seasons.add(filled(season));
            }
        }
        List<double[]> ordinary = withoutPandemics(seasons);
        leftOut += seasons.size() - ordinary.size();
        return ordinary.size() < LEAST_SEASONS && partial >= LEAST_SEASONS
                ? new Reference(null, Code.SEASONS_HAVE_GAPS, ordinary.size(), leftOut)
                : judged(ordinary, leftOut);
    }

    private Reference judged(List<double[]> seasons, int leftOut) {
        Code lacking = seasons.size() < LEAST_SEASONS
                ? Code.TOO_FEW_SEASONS
                : Samples.quantile(peaks(seasons), 0.5) < LEAST_PEAK
                        ? Code.TOO_FEW_FOR_A_SEASON
                        : fixed == null && !(likeness(seasons) >= LEAST_LIKENESS) ? Code.NO_SEASON_SEEN : null;
        Thresholds thresholds = lacking != null
                ? null
                : (fixed == null
                                ? MovingEpidemic.thresholds(seasons, busiestWeeks(seasons), MovingEpidemic.USUAL_WEEKS)
                                : MovingEpidemic.thresholds(seasons, 0, fixed.length()))
                        .orElse(null);
        return new Reference(
                thresholds,
                lacking == null && thresholds == null ? Code.NO_SEASON_SEEN : lacking,
                seasons.size(),
                leftOut);
    }

    /** The indices of the season some years before a start, without any week 53. */
    private int[] weeksOf(int start, int back) {
        int same = axis.yearsBefore(start, back);
        return IntStream.iterate(same >= 0 ? same : Math.min(-1, start - back * YEAR), week -> week + 1)
                .filter(week -> week < 0 || week >= start || axis.week(week) <= YEAR)
                .limit(fixed == null ? YEAR : fixed.length())
                .toArray();
    }

    /** A missing week takes the count before it, or at the start the first that there is. */
    private static double[] filled(double[] season) {
        double last = Samples.known(season)[0];
        for (int week = 0; week < season.length; week++) {
            last = Double.isNaN(season[week]) ? last : season[week];
            season[week] = last;
        }
        return season;
    }

    private static double[] peaks(List<double[]> seasons) {
        return seasons.stream()
                .mapToDouble(season -> Arrays.stream(season).max().orElseThrow())
                .toArray();
    }

    private static List<double[]> withoutPandemics(List<double[]> seasons) {
        if (seasons.size() < LEAST_SEASONS) {
            return seasons;
        }
        // Small peaks double by chance.
        double[] logs = Arrays.stream(peaks(seasons))
                .map(peak -> Math.log(peak + LEAST_PEAK))
                .toArray();
        double usual = Samples.quantile(logs, 0.5);
        double spread = Samples.quantile(
                Arrays.stream(logs).map(log -> Math.abs(log - usual)).toArray(), 0.5);
        // A few seasons do not show how severe an ordinary one can be.
        double ratio = seasons.size() < ENOUGH_SEASONS ? 2 * PANDEMIC_RATIO : PANDEMIC_RATIO;
        double most = usual + Math.max(Math.log(ratio), PANDEMIC_DEVIATIONS * spread);
        return IntStream.range(0, logs.length)
                .filter(season -> logs[season] <= most)
                .mapToObj(seasons::get)
                .toList();
    }

    /** Where the method's usual span holds the most. */
    private static int busiestWeeks(List<double[]> seasons) {
        double[] sums = new double[YEAR + 1];
        for (double[] season : seasons) {
            double[] running = Samples.runningSums(season);
            for (int week = 0; week < YEAR; week++) {
                sums[week + 1] += running[week] / Math.max(1, running[YEAR - 1]);
            }
        }
        return MovingEpidemic.bestStart(sums, MovingEpidemic.USUAL_WEEKS);
    }

    private static double likeness(List<double[]> seasons) {
        double[] sums = new double[YEAR];
        int shapes = 0;
        for (double[] season : seasons) {
            double[] shape = shapeOf(season);
            double size =
                    Math.sqrt(Arrays.stream(shape).map(value -> value * value).sum());
            if (size > 1e-9) {
                shapes++;
                IntStream.range(0, shape.length).forEach(week -> sums[week] += shape[week] / size);
            }
        }
        // The square of a sum of unit vectors holds each one's own square, and each pair's correlation twice.
        return (Arrays.stream(sums).map(sum -> sum * sum).sum() - shapes) / (seasons.size() * (seasons.size() - 1));
    }

    /** Smoothed, and without its mean and the line between its ends, since steady growth is no season. */
    private static double[] shapeOf(double[] season) {
        double[] roots =
                Samples.trailingMeans(Arrays.stream(season).map(Math::sqrt).toArray(), 3);
        double slope =
                (roots[roots.length - 1] + roots[roots.length - 3] - roots[0] - roots[2]) / (2 * (roots.length - 3));
        Arrays.setAll(roots, week -> roots[week] - slope * week);
        double mean = Samples.mean(roots);
        return Arrays.stream(roots).map(root -> root - mean).toArray();
    }
}
