package io.undercount.demo;

import io.undercount.analysis.sari.WeekRange;
import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.EpiWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Eight years of weekly series, from sparse to large, each with one outbreak in its last year, in the manner of Noufaily et
 * al. (2013). Half have regular seasons; in the others, seasons shift and the level wanders.
 */
public final class SimulatedOutbreaks {
    private static final int FIRST_YEAR = 2010;
    private static final int YEARS = 8;
    private static final int WEEKS = 52 * YEARS;
    private static final double[] LEVELS = {0.5, 2, 8, 30, 120, 600};

    private final UniformRandomProvider random;
    private final ContinuousDistribution.Sampler normal;

    /** A series, and the weeks from its first planted case to its last; none if no case was planted. */
    public record Series(List<SariReport> reports, Optional<WeekRange> outbreak) {}

    public SimulatedOutbreaks(long seed) {
        random = Seeds.random("outbreaks " + seed);
        normal = NormalDistribution.of(0, 1).createSampler(random);
    }

    /** The next series; {@code index} gives its name and its kind. Every year has 52 weeks, as some detectors need. */
    public Series next(int index) {
        double dispersion = pick(1, 1.5, 3, 6);
        double[] means = means(LEVELS[index % LEVELS.length], index / LEVELS.length % 2 == 1);
        int start = WEEKS - 48 + random.nextInt(36);
        int[] planted = outbreak(start, pick(3, 5, 8, 12) * Math.sqrt(dispersion * means[start]));
        List<SariReport> reports = new ArrayList<>();
        for (int t = 0; t < WEEKS; t++) {
            double mean = dispersion == 1
                    ? means[t]
                    : GammaDistribution.of(means[t] / (dispersion - 1), dispersion - 1)
                            .createSampler(random)
                            .sample();
            long total = (long) Draws.poisson(mean, random) + planted[t];
            reports.add(new SariReport(
                    "S" + index, week(t).year(), week(t).week(), Measure.cases, total, null, Calendar.epi, null, null));
        }
        int[] weeks = IntStream.range(0, WEEKS).filter(t -> planted[t] > 0).toArray();
        return new Series(
                reports,
                weeks.length == 0
                        ? Optional.empty()
                        : Optional.of(new WeekRange(week(weeks[0]), week(weeks[weeks.length - 1]))));
    }

    private double[] means(double level, boolean irregular) {
        double amplitude = pick(0, 0.3, 0.6, 0.9);
        double trend = pick(0, 0, 0.001, -0.0005);
        double phase = random.nextDouble(52);
        double[] shifts =
                normal.samples(YEARS + 1).map(z -> irregular ? 2.5 * z : 0).toArray();
        double[] means = new double[WEEKS];
        double wander = 0;
        for (int t = 0; t < WEEKS; t++) {
            wander = 0.93 * wander + (irregular ? 0.06 * normal.sample() : 0);
            double shift = shifts[t / 52] + (shifts[t / 52 + 1] - shifts[t / 52]) * (t % 52) / 52;
            means[t] =
                    level * Math.exp(amplitude * Math.cos(2 * Math.PI * (t - phase - shift) / 52) + trend * t + wander);
        }
        return means;
    }

    /** Either a burst of a few weeks, or twice as many cases over eight. */
    private int[] outbreak(int start, double size) {
        boolean burst = random.nextBoolean();
        int[] cases = new int[WEEKS];
        for (int left = (burst ? 1 : 2) * Draws.poisson(size, random); left > 0; left--) {
            double delay = burst ? Math.exp(0.5 * normal.sample()) : 4 * (random.nextDouble() + random.nextDouble());
            cases[Math.min(WEEKS - 1, start + (int) delay)]++;
        }
        return cases;
    }

    private static EpiWeek week(int t) {
        return new EpiWeek(FIRST_YEAR + t / 52, t % 52 + 1);
    }

    private double pick(double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
