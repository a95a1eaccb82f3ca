package io.undercount.epi.sari;

import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the start of outbreaks from the past alone. On the square-root scale, a week is expected at the smoothed season of
 * earlier years, plus as much of the recent weeks' departure from it as has tended to last in this series. Its score is
 * its surprise, with most of last week's added, over the spread of such sums in the last three years.
 *
 * @param threshold the score above which a week alarms
 * @param leastCases the least count of an alarm's week and the three before it
 */
public record OnsetDetector(double threshold, int leastCases) {
    private static final int YEARS = 5;
    private static final int LEAST_YEARS = 2;
    private static final double YEAR_DECAY = 0.75;
    private static final int SMOOTHING_WEEKS = 4;
    private static final double LEVEL_MEMORY = 0.6;
    private static final double LAST_WEEK = 0.8;
    private static final int SPREAD_WEEKS = 156;
    private static final int LEAST_SPREAD_WEEKS = 26;

    /** An outbreak enters later expectations only up to this many standard deviations. */
    private static final double CAP = 5;

    /** Each week's score, which is NaN where it has no count or too little history, and the weeks that alarm. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Result(double[] scores, BitSet alarms) {}

    public Result run(WeekAxis axis, double[] totals, List<LevelChange> changes) {
        Result result = new Result(Samples.unknown(totals.length), new BitSet());
        double[] reference = Samples.unknown(totals.length);
        Levels levels = new Levels(changes, totals.length);
        Track track = new Track(totals.length);
        for (int week = 0; week < totals.length; week++) {
            double season = season(axis, reference, week);
            reference[week] = RootScale.of(totals[week] / levels.at(week, totals[week], RootScale.count(season)));
            double departure = reference[week] - season;
            if (Double.isNaN(departure)) {
                track.skip();
            } else if (track.weeks() < LEAST_SPREAD_WEEKS) {
                track.add(departure);
            } else {
                Forecast forecast = track.forecast();
                double spread = forecast.spread();
                double surprise = departure - forecast.departure();
                double score = (surprise + LAST_WEEK * forecast.lastSurprise()) / forecast.twoWeekSpread();
                double recentCases = Samples.sum(Arrays.copyOfRange(totals, week - 3, week + 1));
                result.scores()[week] = score;
                result.alarms().set(week, score > threshold && surprise > spread && recentCases >= leastCases);
                departure = Math.min(departure, forecast.departure() + CAP * spread);
                reference[week] = season + Math.min(departure, CAP * spread);
                track.add(departure);
            }
        }
        return result;
    }

    /** The weighted mean of the weeks around this one in earlier years; NaN if too few years have any. */
    private static double season(WeekAxis axis, double[] reference, int week) {
        double sum = 0;
        double weights = 0;
        int years = 0;
        double yearWeight = 1;
        for (int back = 1; back <= YEARS; back++, yearWeight *= YEAR_DECAY) {
            int centre = axis.yearsBefore(week, back);
            double before = weights;
            for (int offset = -SMOOTHING_WEEKS; centre >= SMOOTHING_WEEKS && offset <= SMOOTHING_WEEKS; offset++) {
                if (!Double.isNaN(reference[centre + offset])) {
                    double weight = yearWeight * (SMOOTHING_WEEKS + 1 - Math.abs(offset));
                    sum += weight * reference[centre + offset];
                    weights += weight;
                }
            }
            years += weights > before ? 1 : 0;
        }
        return years < LEAST_YEARS ? Double.NaN : sum / weights;
    }

    /** The departures from the season so far, each with the level that went before it. */
    private static final class Track {
        private final double[] levels;
        private final double[] departures;
        private final BitSet afterGap = new BitSet();
        private int size;

        Track(int capacity) {
            levels = new double[capacity + 1];
            departures = new double[capacity];
            skip();
        }

        void add(double departure) {
            departures[size] = departure;
            levels[size + 1] = LEVEL_MEMORY * levels[size] + (1 - LEVEL_MEMORY) * departure;
            size++;
        }

        void skip() {
            afterGap.set(size);
        }

        int weeks() {
            return size;
        }

        Forecast forecast() {
            int from = Math.max(0, size - SPREAD_WEEKS);
            double persistence = persistence(from);
            double surprise = 0;
            double squares = 0;
            double pairSquares = 0;
            double pairFourths = 0;
            for (int i = from; i < size; i++) {
                double before = afterGap.get(i) ? 0 : surprise;
                surprise = departures[i] - persistence * levels[i];
                double pair = Math.pow(surprise + LAST_WEEK * before, 2);
                squares += surprise * surprise;
                pairSquares += pair;
                pairFourths += pair * pair;
            }
            int weeks = size - from;
            // For normal noise both give the variance. The fourth moment gives more where the tails are heavy.
            double pairVariance = Math.max(pairSquares / weeks, Math.sqrt(pairFourths / weeks / 3));
            return new Forecast(
                    persistence * levels[size],
                    afterGap.get(size) ? 0 : surprise,
                    Math.sqrt(Math.max(RootScale.POISSON_VARIANCE, squares / weeks)),
                    Math.sqrt(Math.max(RootScale.POISSON_VARIANCE * (1 + LAST_WEEK * LAST_WEEK), pairVariance)));
        }

        /** How much of the level has tended to last into the next week, by least squares; from 0 to 1. */
        private double persistence(int from) {
            double products = 0;
            double squares = 1e-9;
            for (int i = from; i < size; i++) {
                products += levels[i] * departures[i];
                squares += levels[i] * levels[i];
            }
            return Math.max(0, Math.min(1, products / squares));
        }
    }

    private record Forecast(double departure, double lastSurprise, double spread, double twoWeekSpread) {}
}
