package io.undercount.epi.sentinel;

import io.undercount.epi.stats.Pearson;
import io.undercount.epi.stats.Samples;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Pearson's r of two waves in one window, with the second moved back by each lag (Wang et al., Eq. 10 and 11). */
public final class CrossCorrelation {
    private static final int LEAST_OVERLAP = 14;
    private static final double Z_95 = 1.96;

    private final Wave sentinel;
    private final Wave reported;
    private final Rules rules;
    private final Pearson.@Nullable Moments[] moments;

    /**
     * When there is a lag to speak of.
     *
     * @param leastCases each wave needs more cases than this
     */
    public record Rules(int longestLag, int leastCases, double leastCorrelation) {}

    /** A lag, or the reason why there is none. */
    public sealed interface Outcome {}

    /** The best lag, with its 95% interval. */
    public record Found(int days, int low, int high, double correlation) implements Outcome {}

    /** No lag can be told. */
    public record NotEstimable(String reason) implements Outcome {}

    public CrossCorrelation(Wave sentinel, Wave reported, Rules rules) {
        this.sentinel = sentinel;
        this.reported = reported;
        this.rules = rules;
        moments = new Pearson.Moments[2 * rules.longestLag() + 3];
    }

    /** NaN if the waves overlap by under two weeks there, or one is flat. */
    public double at(int lag) {
        return moments(lag).pairs() < LEAST_OVERLAP ? Double.NaN : moments(lag).r();
    }

    private Pearson.Moments moments(int lag) {
        int index = lag + rules.longestLag() + 1;
        Pearson.Moments known = moments[index];
        if (known == null) {
            known = Pearson.moments(sentinel.infections, reported.infections, lag);
            moments[index] = known;
        }
        return known;
    }

    /** Pearson's r of the running sums, with no lag. */
    public double cumulative() {
        return Pearson.r(Samples.runningSums(sentinel.infections), Samples.runningSums(reported.infections));
    }

    public Outcome estimate() {
        List<Message> reasons = new ArrayList<>();
        return find(reasons::add)
                .<Outcome>map(lag -> lag)
                .orElseGet(() -> new NotEstimable(reasons.get(0).english()));
    }

    /** The same, with the reason as data if there is no lag. That class is internal, and may change. */
    public Optional<Found> find(Consumer<Message> whyNot) {
        Optional<Message> lack = lack(sentinel, "hcw").or(() -> lack(reported, "reported"));
        lack.ifPresent(whyNot);
        return lack.isPresent() ? Optional.empty() : search(whyNot);
    }

    private Optional<Message> lack(Wave wave, String feed) {
        long cases = Math.round(wave.total());
        if (cases <= rules.leastCases()) {
            return Optional.of(Code.TOO_FEW_CASES.with(feed, cases, rules.leastCases()));
        }
        return wave.turns() ? Optional.empty() : Optional.of(Code.NO_CLEAR_PEAK.with(feed));
    }

    private Optional<Found> search(Consumer<Message> whyNot) {
        int longest = rules.longestLag();
        int best = 0;
        // One lag further each way tells a peak at the limit from one beyond it.
        for (int lag = -longest - 1; lag <= longest + 1; lag++) {
            if (at(lag) > at(best) || Double.isNaN(at(best))) {
                best = lag;
            }
        }
        if (!(at(best) >= rules.leastCorrelation())) {
            whyNot.accept(Code.CURVES_NOT_ALIKE.with());
            return Optional.empty();
        }
        if (Math.abs(best) > longest || Double.isNaN(at(best - 1) + at(best + 1))) {
            whyNot.accept(Code.LAG_BEYOND_SEARCH.with(longest));
            return Optional.empty();
        }
        int low = farthestRival(best, -longest);
        int high = farthestRival(best, longest);
        if (high - low > longest) {
            whyNot.accept(Code.LAGS_ALIKE.with(low, high));
            return Optional.empty();
        }
        return Optional.of(new Found(best, low, high, at(best)));
    }

    /** The lag nearest to {@code limit} whose r is not significantly below the best, by the delta method. */
    private int farthestRival(int best, int limit) {
        for (int lag = limit; lag != best; lag += Integer.signum(best - limit)) {
            if (!Double.isNaN(at(lag))) {
                double[] bySentinel = new double[sentinel.infections.length];
                double[] byReported = new double[reported.infections.length];
                addGradient(best, 1, bySentinel, byReported);
                addGradient(lag, -1, bySentinel, byReported);
                double variance = sentinel.varianceOf(bySentinel) + reported.varianceOf(byReported);
                if (at(best) - at(lag) <= Z_95 * Math.sqrt(variance)) {
                    return lag;
                }
            }
        }
        return best;
    }

    private void addGradient(int lag, int sign, double[] bySentinel, double[] byReported) {
        Pearson.Moments sums = moments(lag);
        double scale = sign / Math.sqrt(sums.squaresX() * sums.squaresY());
        for (int t = Math.max(0, -lag); t < Math.min(bySentinel.length, byReported.length - lag); t++) {
            double x = sentinel.infections[t] - sums.meanX();
            double y = reported.infections[t + lag] - sums.meanY();
            if (!Double.isNaN(x + y)) {
                bySentinel[t] += scale * (y - x * sums.products() / sums.squaresX());
                byReported[t + lag] += scale * (x - y * sums.products() / sums.squaresY());
            }
        }
    }
}
