package io.undercount.epi.nowcast.internal;

import io.undercount.epi.nowcast.Nowcaster;
import io.undercount.epi.nowcast.Nowcaster.Nowcast;
import io.undercount.epi.nowcast.Nowcaster.Triangle;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.RootScale;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Widens a chain ladder's intervals by as much as its earlier nowcasts have proved too sure. Mack's variance assumes that
 * delays stay as they were, and they drift when hospitals fill. An earlier nowcast is held against today's of the same
 * week, so a drift shows after a week or two, long before that week is complete. Where the earlier nowcasts have done worse
 * than the counts in hand, they give way to those.
 */
public record CalibratedNowcaster(Nowcaster ladder) {
    /** The earlier publications that are nowcast again, and the weight of each relative to the next. */
    private static final int REPLAYS = 13;

    private static final double DECAY = 0.85;

    /** Each publication is judged by its newest weeks, which are the ones that matter. */
    private static final int NEWEST_AGES = 5;

    /** A revision should vary by what has been learnt since, and by at least this share of the earlier variance. */
    private static final double LEAST_LEARNT = 0.25;

    /** One backlog, cleared at once, must not make the intervals useless for months. */
    private static final double MOST_STANDARD_ERRORS = 6;

    /** The nowcasts by the age of their weeks, as {@link Nowcaster#run} gives them. */
    public Map<Integer, Nowcast> run(Triangle published, IntPredicate ordinary, boolean steady) {
        Remembered triangle = remembered(published);
        Map<Integer, Nowcast> now = ladder.run(triangle, ordinary, steady);
        TrackRecord past = now.isEmpty() ? new TrackRecord(1, false) : trackRecord(triangle, ordinary, now, steady);
        if (past.overconfidence() > 1) {
            now.replaceAll((age, nowcast) -> widened(nowcast, past.overconfidence(), triangle.count(age, 0)));
        }
        if (past.worseThanNone()) {
            now.replaceAll((age, nowcast) -> givenWay(nowcast, triangle.count(age, 0)));
        }
        return now;
    }

    /** @param overconfidence the root mean square of the earlier nowcasts' revisions, in their own standard errors */
    private record TrackRecord(double overconfidence, boolean worseThanNone) {}

    /** How far back it looks at what was published. */
    public int weeksOfPublications() {
        return ladder.publications() + REPLAYS + 1;
    }

    private Remembered remembered(Triangle triangle) {
        int publications = weeksOfPublications();
        double[] counts = new double[(ladder.horizon() + publications + NEWEST_AGES) * publications];
        return new Remembered(triangle, publications, counts, new boolean[counts.length], 0);
    }

    /** A triangle that looks each count up once, as it stood {@code back} weeks ago. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Remembered(Triangle published, int publications, double[] counts, boolean[] asked, int back)
            implements Triangle {
        @Override
        public double count(int age, int weeksAgo) {
            int cell = (age + back) * publications + weeksAgo + back;
            if (!asked[cell]) {
                asked[cell] = true;
                counts[cell] = published.count(age + back, weeksAgo + back);
            }
            return counts[cell];
        }

        Remembered weeksAgo(int weeks) {
            return new Remembered(published, publications, counts, asked, weeks);
        }
    }

    /** What a batch or a cut has since changed is no error of a nowcast, so the record ends there. */
    private TrackRecord trackRecord(
            Remembered triangle, IntPredicate ordinary, Map<Integer, Nowcast> now, boolean steady) {
        double squares = 1;
        double weights = 1;
        double gain = 0;
        for (int back = 1; back <= REPLAYS && ordinary.test(back - 1); back++) {
            double weight = Math.pow(DECAY, back);
            int since = back;
            Map<Integer, Nowcast> then = ladder.run(triangle.weeksAgo(back), ago -> ordinary.test(ago + since), steady);
            for (int age = 0; age < NEWEST_AGES; age++) {
                Nowcast earlier = then.get(age);
                Estimate latest = latest(triangle, now.get(age + back), age + back);
                if (earlier == null || Double.isNaN(latest.value())) {
                    continue;
                }
                gain += weight
                        * (Math.abs(triangle.count(age + back, back) - latest.value())
                                - Math.abs(earlier.count().value() - latest.value()));
                double revision = revision(earlier.count(), latest);
                if (!Double.isNaN(revision)) {
                    squares += weight * revision * revision;
                    weights += weight;
                }
            }
        }
        return new TrackRecord(Math.sqrt(squares / weights), gain < -1e-6);
    }

    private static Nowcast givenWay(Nowcast nowcast, double inHand) {
        Estimate count = nowcast.count();
        return new Nowcast(
                new Estimate(inHand, Math.min(inHand, count.low()), Math.max(inHand, count.high())), nowcast.growth());
    }

    private static Estimate latest(Triangle triangle, @Nullable Nowcast nowcast, int age) {
        double count = triangle.count(age, 0);
        return nowcast == null ? new Estimate(count, count, count) : nowcast.count();
    }

    /** NaN if the earlier nowcast claimed no error, as that of a complete week does. */
    private static double revision(Estimate earlier, Estimate latest) {
        double before = Math.pow(standardError(earlier), 2);
        double learnt = Math.max(LEAST_LEARNT * before, before - Math.pow(standardError(latest), 2));
        double change = Math.abs(RootScale.of(latest.value()) - RootScale.of(earlier.value()));
        return learnt < 1e-12 ? Double.NaN : Math.min(MOST_STANDARD_ERRORS, change / Math.sqrt(learnt));
    }

    private static double standardError(Estimate count) {
        return (RootScale.of(count.high()) - RootScale.of(count.value())) / 1.96;
    }

    /** What widening adds below the count in hand is dropped, if counts tend to grow. */
    private static Nowcast widened(Nowcast nowcast, double factor, double inHand) {
        Estimate count = nowcast.count();
        Estimate wide = RootScale.around(count.value(), factor * 1.96 * standardError(count));
        double low = Math.min(count.low(), Math.max(nowcast.growth() > 1 ? inHand : 0, Math.floor(wide.low() + 1e-6)));
        return new Nowcast(new Estimate(count.value(), low, Math.ceil(wide.high() - 1e-6)), nowcast.growth());
    }
}
