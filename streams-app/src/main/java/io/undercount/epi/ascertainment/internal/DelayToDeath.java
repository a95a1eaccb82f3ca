package io.undercount.epi.ascertainment.internal;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;

/** The days from a case's date to that of its death. */
public final class DelayToDeath {
    /** From the onset of symptoms (Linton et al. 2020), as R's cfr has it. */
    public static final String COVID_19 = "lognormal(2.577,0.44)";

    /** From a case's confirmation, as Russell et al. (2020) take it. */
    public static final String COVID_19_FROM_REPORT = "lognormal(2.208,0.845)";

    private static final Pattern FORM = Pattern.compile("(lognormal|gamma)\\(\\s*([^,\\s]+)\\s*,\\s*([^)\\s]+)\\s*\\)");
    private static final int LONGEST_DAYS = 366;

    /** At whole days from 0, as R's cfr takes it. */
    private final double[] density;

    private DelayToDeath(double[] density) {
        this.density = density;
    }

    /**
     * From {@code lognormal(meanlog,sdlog)} or {@code gamma(shape,scale)}.
     *
     * @throws IllegalArgumentException if the text is neither, or whole days cannot stand for the distribution
     */
    public static DelayToDeath parse(String text) {
        Matcher form = FORM.matcher(text.toLowerCase(Locale.ROOT));
        if (!form.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not lognormal(meanlog,sdlog) or gamma(shape,scale)");
        }
        double first = Double.parseDouble(form.group(2));
        double second = Double.parseDouble(form.group(3));
        ContinuousDistribution delay = form.group(1).equals("gamma")
                ? GammaDistribution.of(first, second)
                : LogNormalDistribution.of(first, second);
        double[] density = IntStream.rangeClosed(0, LONGEST_DAYS)
                .takeWhile(day -> delay.survivalProbability(day - 1) > 1e-7)
                .mapToDouble(delay::density)
                .toArray();
        if (!(Math.abs(Arrays.stream(density).sum() - 1) < 0.1)) {
            throw new IllegalArgumentException(
                    "'" + text + "' is too short, too narrow or too long a delay to be taken at whole days");
        }
        return new DelayToDeath(density);
    }

    /** The weight of each day's cases in the deaths of a week, from that week's last day back. It leaves out the rarest delays. */
    public double[] inAWeek() {
        double[] soFar = Samples.runningSums(density);
        int days = (int) Arrays.stream(soFar)
                        .filter(sum -> sum < 0.995 * soFar[soFar.length - 1])
                        .count()
                + 1;
        double[] weights = new double[days + 6];
        for (int day = 0; day < days; day++) {
            for (int back = day; back < day + 7; back++) {
                weights[back] += density[day] / soFar[days - 1];
            }
        }
        return weights;
    }

    /** The same, with every death some days later. */
    public DelayToDeath longerBy(int days) {
        double[] longer = new double[density.length + days];
        System.arraycopy(density, 0, longer, days, density.length);
        return new DelayToDeath(longer);
    }

    /**
     * For each day, the cases whose outcome becomes known on it (Nishiura et al. 2009). Days before the first count as zero.
     * An unknown day drops out and the others are rescaled; with under half the weight left there is no value.
     */
    public double[] knownOutcomes(double[] cases) {
        double all = Samples.sum(density);
        double[] outcomes = new double[cases.length];
        for (int day = 0; day < cases.length; day++) {
            double sum = 0;
            double unknown = 0;
            for (int back = 0; back < density.length && back <= day; back++) {
                if (Double.isNaN(cases[day - back])) {
                    unknown += density[back];
                } else {
                    sum += density[back] * cases[day - back];
                }
            }
            outcomes[day] = 2 * unknown > all ? Double.NaN : sum * all / (all - unknown);
        }
        return outcomes;
    }
}
