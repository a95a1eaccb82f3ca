package io.undercount.epi.sari.internal;

import static io.undercount.epi.sari.internal.History.QUARTER;
import static io.undercount.epi.sari.internal.History.YEAR;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a new ordinary level from an epidemic or a lockdown. Those come in waves and pass; a new level keeps the usual
 * season, at another height, all year round.
 */
final class LevelDetector {
    /** A fall must outlast a lockdown, which can span a winter and both summers. */
    private static final int RISE_WEEKS = YEAR;

    private static final int FALL_WEEKS = 6 * QUARTER;

    /** Each quarter's median must lie this many standard deviations off. The fit itself follows smaller changes. */
    private static final double LEAST_STEP = 1.5;

    /** At the new level, each quarter's median must be within one standard deviation, and nine weeks in ten within two. */
    private static final double MOST_STRAYS = 0.1;

    /** No pandemic has kept a series off its expectation for so long, so what remains is adopted, steady or not. */
    private static final int LONGEST_DEPARTURE = 4 * YEAR;

    /** A shorter history may be all epidemic. It gives way to a lower year with at most half its spread. */
    private static final int ESTABLISHED_WEEKS = 3 * YEAR;

    private static final double CALM = 0.5;

    /** For this long after a step, half a year back at the old level undoes it. */
    private static final int PROBATION_WEEKS = 2 * YEAR;

    private static final int RETURN_WEEKS = 2 * QUARTER;

    /** A steeper trend must fit all weeks within this many times the spread that the earlier ones had alone. */
    private static final double AS_CLOSE = 1.1;

    /** A year that lies further from its expectation than this factor is a step, however well a trend would fit. */
    private static final double STEEPEST_TREND = 1.4;

    private static final int LATEST_WEEKS = 4;

    private final History history;
    private final int[] weeks;

    /** 2 for a week that lay a step above its expectation, -2 for a step below, -1 for less below, and else 0. */
    private final double[] sides;

    private final double[] spreads;
    private int size;

    /** Where in {@code weeks} the evidence for the next change may begin. */
    private int firstFree;

    private @Nullable NewLevel latest;

    /** For so many more weeks. */
    LevelDetector(History history, int weeksToCome) {
        int capacity = LONGEST_DEPARTURE + weeksToCome;
        this.history = history;
        weeks = new int[capacity];
        sides = new double[capacity];
        spreads = new double[capacity];
    }

    /** Takes a usable week. */
    void add(int week, double departure, Expectation expectation) {
        weeks[size] = week;
        sides[size] = Math.abs(departure) > LEAST_STEP + 1e-9 ? 2 * Math.signum(departure) : departure < -1e-9 ? -1 : 0;
        spreads[size++] = expectation.sd();
    }

    /** The weeks so far are no evidence for another change. */
    void startAfresh() {
        firstFree = size;
        latest = null;
    }

    /** The change that the week last added completes, if any. */
    @Nullable
    NewLevel detect(Expectation expectation) {
        NewLevel found = returned(expectation);
        found = found != null ? found : trend(expectation);
        found = found != null ? found : step(expectation, RISE_WEEKS, 1);
        found = found != null ? found : calm(expectation);
        found = found != null ? found : step(expectation, FALL_WEEKS, -1);
        if (found != null) {
            // An epidemic ebbs over years, so a calmer year may follow a quarter later.
            firstFree = found.kind() == NewLevel.Kind.CALM ? size - YEAR + QUARTER : size;
            latest = found;
        }
        return found;
    }

    /** The weeks that showed a change. */
    int[] weeksOf(NewLevel level) {
        return Arrays.copyOfRange(weeks, Arrays.binarySearch(weeks, 0, size, level.start()), size);
    }

    private int[] last(int count) {
        return Arrays.copyOfRange(weeks, size - count, size);
    }

    private @Nullable NewLevel returned(Expectation expectation) {
        NewLevel step = latest;
        int since = size - firstFree;
        if (step == null || step.kind() != NewLevel.Kind.STEP || since < RETURN_WEEKS || since > PROBATION_WEEKS) {
            return null;
        }
        double back = 1 / Math.sqrt(step.factor());
        int[] window = last(RETURN_WEEKS);
        long nearer = Arrays.stream(window)
                .filter(week -> isNearer(expectation, week, back))
                .count();
        double ratio = ratio(expectation, window);
        return nearer >= (1 - MOST_STRAYS) * RETURN_WEEKS && isSteady(strays(expectation, window, back))
                ? new NewLevel(
                        firstAt(expectation, window, ratio), weeks[size - 1], ratio * ratio, NewLevel.Kind.RETURN)
                : null;
    }

    /** Whether a week lies nearer to the curve times a ratio than to the curve. */
    private boolean isNearer(Expectation expectation, int week, double ratio) {
        return Math.abs(history.root(week) - ratio * expectation.root(week))
                < Math.abs(history.root(week) - expectation.root(week));
    }

    /** A window may stray in a few weeks, so its first ones can still be at the old level. */
    private int firstAt(Expectation expectation, int[] window, double ratio) {
        return Arrays.stream(window)
                .filter(week -> isNearer(expectation, week, ratio))
                .findFirst()
                .orElse(window[0]);
    }

    private static boolean isSteady(double[] strays) {
        return IntStream.range(0, strays.length / QUARTER)
                        .allMatch(quarter -> Math.abs(median(strays, quarter * QUARTER)) <= 1)
                && Arrays.stream(strays).filter(stray -> Math.abs(stray) > 2).count() <= MOST_STRAYS * strays.length;
    }

    private @Nullable NewLevel step(Expectation expectation, int length, int direction) {
        if (!liesOff(length, direction, 2)) {
            return null;
        }
        int[] window = last(length);
        double ratio = ratio(expectation, window);
        double[] strays = strays(expectation, window, ratio);
        boolean inWave = Arrays.stream(strays, length - LATEST_WEEKS, length).anyMatch(stray -> stray > 2);
        return !inWave && (isSteady(strays) || isSeldomOrdinary())
                ? new NewLevel(
                        firstAt(expectation, window, ratio), window[length - 1], ratio * ratio, NewLevel.Kind.STEP)
                : null;
    }

    /** A single year cannot show a trend, so the second one may find it, and has only half a year to wait. */
    private @Nullable NewLevel trend(Expectation expectation) {
        int length = expectation.weeks() < 2 * YEAR ? 2 * QUARTER : YEAR;
        if (!liesOff(length, 1, 2) && !liesOff(length, -1, 2)) {
            return null;
        }
        int[] window = last(length);
        double ratio = ratio(expectation, window);
        if (Math.max(ratio, 1 / ratio) > Math.sqrt(STEEPEST_TREND)) {
            return null;
        }
        Expectation steeper = expectation.steeper(window[0], window[length - 1], ratio);
        return steeper.sd() <= AS_CLOSE * spreads[size - length] && isSteady(strays(steeper, window, 1))
                ? new NewLevel(window[0], window[length - 1], ratio * ratio, NewLevel.Kind.TREND)
                : null;
    }

    private boolean isSeldomOrdinary() {
        return size - firstFree >= LONGEST_DEPARTURE
                && Arrays.stream(last(LONGEST_DEPARTURE))
                                .filter(history::isOrdinary)
                                .count()
                        < LONGEST_DEPARTURE / 5;
    }

    private @Nullable NewLevel calm(Expectation expectation) {
        if (size - firstFree < YEAR) {
            return null;
        }
        double calm = CALM * Math.min(spreads[size - YEAR], expectation.sd());
        // No fit is calmer than Poisson counts, which spares most series the fit.
        if (calm <= SeasonalSpread.POISSON_SD
                || !liesOff(YEAR, -1, 1)
                || history.hasOrdinaryBefore(weeks[size - YEAR], ESTABLISHED_WEEKS)) {
            return null;
        }
        int[] window = last(YEAR);
        if (Expectation.from(history, window).sd() >= calm) {
            return null;
        }
        return new NewLevel(window[0], window[YEAR - 1], Math.pow(ratio(expectation, window), 2), NewLevel.Kind.CALM);
    }

    /** Whether in each of the last quarters most weeks lay on one side, as far as {@code least} in {@link #sides}. */
    private boolean liesOff(int length, int direction, int least) {
        if (size - firstFree < length) {
            return false;
        }
        for (int end = size; end > size - length; end -= QUARTER) {
            int off = 0;
            for (int i = end - QUARTER; i < end; i++) {
                off += direction * sides[i] >= least ? 1 : 0;
            }
            if (2 * off < QUARTER) {
                return false;
            }
        }
        return true;
    }

    /** The median of observed over expected, on the square-root scale. */
    private double ratio(Expectation expectation, int[] window) {
        return Quantiles.of(
                Arrays.stream(window)
                        .mapToDouble(week -> history.root(week) / expectation.root(week))
                        .toArray(),
                0.5);
    }

    /** The weeks' departures if the curve were multiplied by a ratio. Noise may grow with the level. */
    double[] strays(Expectation expectation, int[] window, double ratio) {
        return Arrays.stream(window)
                .mapToDouble(week -> (history.root(week) - ratio * expectation.root(week))
                        / (expectation.sd(week) * Math.max(1, ratio)))
                .toArray();
    }

    private static double median(double[] values, int from) {
        return Quantiles.of(Arrays.copyOfRange(values, from, from + QUARTER), 0.5);
    }

    /** Only the weeks that any rule looks back to are kept. */
    void save(FoldState state) {
        int recent = Math.min(size, FALL_WEEKS);
        state.put(Math.min(size, LONGEST_DEPARTURE), size - firstFree)
                .put(Arrays.copyOfRange(sides, size - recent, size))
                .put(Arrays.copyOfRange(spreads, size - recent, size))
                .put(latest != null);
        if (latest != null) {
            latest.save(state);
        }
    }

    /** The state before the week {@code next}. */
    void restore(FoldState state, int next) {
        size = state.integer();
        firstFree = size - state.integer();
        int recent = Math.min(size, FALL_WEEKS);
        System.arraycopy(state.reals(recent), 0, sides, size - recent, recent);
        System.arraycopy(state.reals(recent), 0, spreads, size - recent, recent);
        latest = state.flag() ? NewLevel.restore(state) : null;
        for (int week = next - 1, left = size; left > 0; week--) {
            if (history.isUsable(week)) {
                weeks[--left] = week;
            }
        }
    }
}
