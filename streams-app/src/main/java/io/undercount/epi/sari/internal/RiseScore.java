package io.undercount.epi.sari.internal;

/**
 * Measures a sudden rise, in standard deviations. A week's surprise is its departure from the expectation, less the recent
 * weeks' mean departure, so a second wave stands out from the first, and a hard winter does not from its own last week.
 * The score is the sum of the last three surprises. In a series that does not wander, the recent mean is only noise, so
 * there the last two departures themselves are scored too, which finds short bursts.
 *
 * @param surpriseSpread of the sums of surprises in this series
 * @param burstSpread of the sums of departures; infinite if the series wanders
 */
record RiseScore(Recent recent, double surpriseSpread, double burstSpread) {
    static final RiseScore NONE = new RiseScore(new Recent(0, 0, 0, 0, 0, 0), 0, 0);

    /** The newest week's weight in the recent mean. */
    private static final double GAIN = 0.4;

    /** Last week's weight in a burst. */
    private static final double LAST_WEEK = 0.5;

    /** The standard deviations of the two sums if weeks are independent, which follow from those weights. */
    private static final double SURPRISES_SD = 1.565;

    private static final double BURST_SD = Math.hypot(1, LAST_WEEK);

    /** A series wanders if its bursts' spread, beside its surprises', is this many times that of independent weeks. */
    private static final double WANDERING = 1.2;

    /** The spread counts an episode's first weeks too, or a series with frequent ones would alarm ever more readily. */
    private static final int ONSET_WEEKS = 4;

    /** Rises are skewed, so a spread is taken from their upper tail. */
    private static final double TAIL = 0.95;

    private static final double NORMAL_AT_TAIL = 1.645;

    /** A spread is widened as if this many of its weeks had gone into fitting the curve. */
    private static final double FITTING_WEEKS = 13;

    /** The recent mean, the last three surprises, the last departure and the burst that it ends. */
    record Recent(double mean, double surprise, double earlier, double earliest, double departure, double burst) {

        /** A week without a count has the departure NaN, and ends the sums. */
        Recent after(double next) {
            // One allocation, which the compiler can then do without.
            boolean known = !Double.isNaN(next);
            return new Recent(
                    known ? mean + GAIN * (next - mean) : mean,
                    known ? next - mean : 0,
                    known ? surprise : 0,
                    known ? earlier : 0,
                    known ? next : 0,
                    known ? next + LAST_WEEK * departure : 0);
        }

        double surprises() {
            return surprise + earlier + earliest;
        }
    }

    static RiseScore restore(FoldState state) {
        return new RiseScore(
                new Recent(state.real(), state.real(), state.real(), state.real(), state.real(), state.real()),
                state.real(),
                state.real());
    }

    void save(FoldState state) {
        state.put(recent.mean, recent.surprise, recent.earlier, recent.earliest, recent.departure, recent.burst)
                .put(surpriseSpread, burstSpread);
    }

    /** The state before the week {@code next}, with the spreads of the weeks before {@code end}. */
    static RiseScore replay(History history, Expectation expectation, int end, int next) {
        Recent recent = NONE.recent;
        double[] departures = expectation.departuresBefore(next);
        double[] surprises = new double[departures.length];
        double[] bursts = new double[surprises.length];
        int surpriseCount = 0;
        int burstCount = 0;
        int weeksInEpisode = 0;
        for (int week = expectation.firstWeek(); week < next; week++) {
            recent = recent.after(departures[week - expectation.firstWeek()]);
            weeksInEpisode = history.isInEpisode(week) ? weeksInEpisode + 1 : 0;
            if (weeksInEpisode > 0
                    ? history.isUsable(week) && !history.isDistorted(week)
                    : week < end && history.isOrdinary(week)) {
                bursts[burstCount++] = recent.burst();
                if (weeksInEpisode <= ONSET_WEEKS) {
                    surprises[surpriseCount++] = recent.surprises();
                }
            }
        }
        double surpriseSpread = spread(surprises, surpriseCount);
        double burstSpread = spread(bursts, burstCount);
        boolean wanders = burstSpread / BURST_SD > WANDERING * surpriseSpread / SURPRISES_SD + 1e-6;
        return new RiseScore(recent, surpriseSpread, wanders ? Double.POSITIVE_INFINITY : burstSpread);
    }

    private static double spread(double[] sums, int count) {
        return count == 0 ? 0 : Quantiles.of(sums, count, TAIL) / NORMAL_AT_TAIL * Math.sqrt(1 + FITTING_WEEKS / count);
    }

    RiseScore after(double departure) {
        return new RiseScore(recent.after(departure), surpriseSpread, burstSpread);
    }

    /** {@code sd} is the week's, on the square-root scale: no series is taken to be steadier than Poisson counts. */
    double value(double sd) {
        double rise = recent.surprises() / Math.max(surpriseSpread, SURPRISES_SD * SeasonalSpread.POISSON_SD / sd);
        return Double.isInfinite(burstSpread)
                ? rise
                : Math.max(rise, recent.burst() / Math.max(burstSpread, BURST_SD * SeasonalSpread.POISSON_SD / sd));
    }

    /** Whether the last week's own surprise is greater than nine in ten of this series'. */
    boolean isRising() {
        return recent.surprise() > SeasonalSpread.NINTH_DECILE * surpriseSpread / SURPRISES_SD;
    }
}
