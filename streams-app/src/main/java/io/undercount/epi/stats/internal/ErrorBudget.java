package io.undercount.epi.stats.internal;

import io.undercount.epi.stats.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** The arms of one week's 95% interval, by their independent sources. Each source has an arm below, and then one above. */
@SuppressWarnings("EnumOrdinal") // The arms are in the order of the sources.
public final class ErrorBudget {
    private static final List<ErrorSource> SOURCES = List.of(ErrorSource.values());

    public static final int ARMS = 2 * SOURCES.size();

    private final double[] arms = new double[ARMS];

    public static ErrorSource sourceOf(int arm) {
        return SOURCES.get(arm / 2);
    }

    public double arm(int arm) {
        return arms[arm];
    }

    public ErrorBudget add(ErrorSource source, double below, double above) {
        add(2 * source.ordinal(), below);
        add(2 * source.ordinal() + 1, above);
        return this;
    }

    /** The arms of an estimate, times a factor. */
    public ErrorBudget add(ErrorSource source, Estimate estimate, double factor) {
        return add(source, factor * (estimate.value() - estimate.low()), factor * (estimate.high() - estimate.value()));
    }

    /** Another's arms below and above, each times a factor. */
    public ErrorBudget add(ErrorBudget other, double below, double above) {
        for (int arm = 0; arm < ARMS; arm++) {
            add(arm, other.arms[arm] * (arm % 2 == 0 ? below : above));
        }
        return this;
    }

    public void add(int arm, double length) {
        if (length > 0) {
            arms[arm] = Math.sqrt(arms[arm] * arms[arm] + length * length);
        }
    }

    /** The error of a sum over time. Its parts must come in order. */
    public static final class Sum {
        private final double[] squares = new double[ARMS];

        /** The earlier parts' arms, each times its correlation with the last part. */
        private final double[] carried = new double[ARMS];

        private final int[] lastDays = new int[ARMS];

        public Sum copy() {
            Sum copy = new Sum();
            System.arraycopy(squares, 0, copy.squares, 0, ARMS);
            System.arraycopy(carried, 0, copy.carried, 0, ARMS);
            System.arraycopy(lastDays, 0, copy.lastDays, 0, ARMS);
            return copy;
        }

        /** All that {@link #of} needs. */
        public double[] toArray() {
            return Stream.of(
                            Arrays.stream(squares),
                            Arrays.stream(carried),
                            Arrays.stream(lastDays).asDoubleStream())
                    .flatMapToDouble(part -> part)
                    .toArray();
        }

        public static Sum of(double[] values) {
            Sum sum = new Sum();
            System.arraycopy(values, 0, sum.squares, 0, ARMS);
            System.arraycopy(values, ARMS, sum.carried, 0, ARMS);
            Arrays.setAll(sum.lastDays, arm -> (int) values[2 * ARMS + arm]);
            return sum;
        }

        /** A part that ends on a day, with its arms by their places. */
        public void add(int day, IntToDoubleFunction arms) {
            for (int arm = 0; arm < ARMS; arm++) {
                double length = arms.applyAsDouble(arm);
                if (length > 0) {
                    double weekly = sourceOf(arm).acrossWeeks;
                    int days = Math.max(0, day - lastDays[arm]);
                    double earlier = carried[arm]
                            * (weekly == 0 || weekly == 1 || days == 7 ? weekly : Math.pow(weekly, days / 7.0));
                    squares[arm] += length * (length + 2 * earlier);
                    carried[arm] = earlier + length;
                    lastDays[arm] = day;
                }
            }
        }

        public Estimate around(double value) {
            double[] sides = new double[2];
            for (int arm = 0; arm < ARMS; arm++) {
                sides[arm % 2] += squares[arm];
            }
            return new Estimate(value, value - Math.sqrt(sides[0]), value + Math.sqrt(sides[1]));
        }
    }
}
