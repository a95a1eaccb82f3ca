package io.undercount.epi.nowcast.internal;

import io.undercount.epi.nowcast.Nowcaster;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What sites that have yet to report will add. How far a gap in coverage closes, and how much of the count comes with it,
 * are both learnt from earlier weeks. The late sites are often the small ones, so the count grows as a power of the coverage.
 */
public final class LateSites {
    /** A source's usual size is its largest in so many of the newest weeks, and only those may still have late sites. */
    private static final int WEEKS = 5;

    /** Until it is learnt, the power is this, and the belief weighs as much as one week that grew by {@link #PRIOR_GAP}. */
    private static final double PRIOR_POWER = 0.5;

    private static final double PRIOR_GAP = 0.2;

    /** The earlier gaps are still closing. Once this share of them has, a new gap is taken to close in full. */
    private static final double CLOSING = 0.5;

    private final Nowcaster ladder;
    private final Nowcaster.Triangle sizes;
    private final double usual;
    private final double power;

    /** {@code sizes} has the sites or the coverage as they were published, and {@code ordinary} says which publications to learn from. */
    public LateSites(Nowcaster ladder, Nowcaster.Triangle counts, Nowcaster.Triangle sizes, IntPredicate ordinary) {
        this.ladder = ladder;
        this.sizes = sizes;
        usual = usual(0);
        double added = 0;
        double proportional = 0;
        double level = 0;
        for (int ago = ladder.publications() - 1; ago >= 0; ago--) {
            added *= ladder.decay();
            proportional *= ladder.decay();
            for (int age = ago + 1; age <= ago + WEEKS && ordinary.test(ago); age++) {
                double before = counts.count(age, ago + 1);
                double more = counts.count(age, ago) - before;
                double share = sizes.count(age, ago) / sizes.count(age, ago + 1) - 1;
                if (share > 0 && Double.isFinite(share + more)) {
                    added += more;
                    proportional += before * share;
                    level = Math.max(ladder.decay() * level, before);
                }
            }
        }
        double prior = PRIOR_GAP * (level + 1);
        power = Math.max(0, Math.min(1, (added + PRIOR_POWER * prior) / (proportional + prior)));
    }

    private double usual(int ago) {
        return IntStream.range(ago, ago + WEEKS)
                .mapToDouble(age -> sizes.count(age, ago))
                .filter(size -> size > 0)
                .max()
                .orElse(Double.NaN);
    }

    /** The factor that brings a count to the usual source, as it was published some weeks ago. */
    public double toUsual(int age, int weeksAgo) {
        double factor = Math.pow(usual / sizes.count(age, weeksAgo), power);
        return Double.isFinite(factor) ? factor : 1;
    }

    /** The factor by which late sites will yet raise the count of a week of this age. */
    public double growth(int age) {
        if (age >= WEEKS) {
            return 1;
        }
        double closed = PRIOR_GAP * Math.pow(CLOSING, Math.max(0, age - 1));
        double gaps = PRIOR_GAP;
        for (int ago = 1; ago <= ladder.publications(); ago++) {
            double then = sizes.count(age + ago, ago);
            double gap = Math.log(usual(ago) / then);
            double grown = Math.log(sizes.count(age + ago, 0) / then);
            if (gap > 0 && Double.isFinite(gap + grown)) {
                closed += Math.min(gap, grown);
                gaps += gap;
            }
        }
        return Math.pow(Math.max(1, toUsual(age, 0)), Math.max(0, Math.min(1, closed / gaps / CLOSING)));
    }
}
