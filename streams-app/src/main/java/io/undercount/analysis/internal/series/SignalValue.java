package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.SignalReport;
import io.undercount.epi.stats.Samples;
import java.util.Comparator;
import java.util.Map;

/** What a survey or a sample states; -1 where it does not. Of two that are reported at once, the greater stands. */
public record SignalValue(double value, double low, double high, long population) implements Comparable<SignalValue> {
    private static final Comparator<SignalValue> ORDER = Comparator.comparingDouble(SignalValue::value)
            .thenComparingDouble(SignalValue::low)
            .thenComparingDouble(SignalValue::high)
            .thenComparingLong(SignalValue::population);

    static SignalValue of(SignalReport report) {
        return new SignalValue(
                requireNonNullElse(report.getValue(), -1.0),
                requireNonNullElse(report.getLow(), -1.0),
                requireNonNullElse(report.getHigh(), -1.0),
                requireNonNullElse(report.getPopulation(), -1L));
    }

    /** This layout is stored, and may not change. */
    public Packer packInto(Packer out) {
        return out.real(value).real(low).real(high).number(population);
    }

    public static SignalValue unpack(Unpacker in) {
        return new SignalValue(in.real(), in.real(), in.real(), in.number());
    }

    Map<String, Object> fields() {
        Map<String, Object> fields =
                Statement.fields("value", value, "low", low, "high", high, "population", population);
        fields.values().removeIf(number -> ((Number) number).doubleValue() < 0);
        return fields;
    }

    /** Whether it can be put on a log scale. A survey that found nobody can, by its upper end. */
    public boolean isMeasured() {
        return value > 0 || (value == 0 && high > 0);
    }

    /** Above zero, if it is measured. */
    public double level() {
        return value > 0 ? value : high / 4;
    }

    /** The standard deviation of its logarithm, by its interval; zero without one. */
    public double error() {
        double below = low > 0 ? Math.log(level() / low) : Double.NaN;
        double above = high > 0 ? Math.log(high / level()) : Double.NaN;
        double[] arms = Samples.known(new double[] {below, above});
        return arms.length == 0 ? 0 : Samples.mean(arms) / 1.96;
    }

    @Override
    public int compareTo(SignalValue other) {
        return ORDER.compare(this, other);
    }
}
