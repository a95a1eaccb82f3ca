package io.undercount.situation.internal;

import io.undercount.avro.Undercount;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of {@code undercounts}, or the sum of some regions' rows. What is not known is NaN. */
public record Figure(
        LocalDate from,
        LocalDate to,
        double reported,
        Point.Estimate missed,
        Map<Part, Double> parts,
        Point.Estimate excess,
        @Nullable String reasonCode) {
    /** Why people are missed. */
    public enum Part {
        LATE,
        SILENT,
        UNTESTED,
        UNCONFIRMED
    }

    static Figure of(Undercount row) {
        return new Figure(
                row.getFrom(),
                row.getTo(),
                row.getReported(),
                Point.Estimate.of(row.getMissed(), row.getMissedLow(), row.getMissedHigh()),
                row.getLate() == null
                        ? Map.of()
                        : Map.of(
                                Part.LATE,
                                row.getLate(),
                                Part.SILENT,
                                Point.known(row.getSilent()),
                                Part.UNTESTED,
                                Point.known(row.getUntested()),
                                Part.UNCONFIRMED,
                                Point.known(row.getUnconfirmed())),
                Point.Estimate.of(row.getExcess(), row.getExcessLow(), row.getExcessHigh()),
                row.getReasonCode());
    }

    /** A region that cannot be estimated counts as reported. */
    Figure plus(Figure other) {
        Map<Part, Double> all = new EnumMap<>(Part.class);
        Stream.of(parts, other.parts)
                .forEach(some -> some.forEach((part, count) -> all.merge(part, count, Double::sum)));
        return new Figure(
                from.isBefore(other.from) ? from : other.from,
                to.isAfter(other.to) ? to : other.to,
                reported + other.reported,
                plus(missed, other.missed),
                all,
                plus(excess, other.excess),
                Objects.equals(reasonCode, other.reasonCode) ? reasonCode : null);
    }

    private static Point.Estimate plus(Point.Estimate one, Point.Estimate other) {
        return !one.isKnown() ? other : other.isKnown() ? one.plus(other) : one;
    }

    public Point.Estimate estimated() {
        return missed.plus(new Point.Estimate(reported, reported, reported));
    }

    /** Of all that there were, in percent. */
    public Point.Estimate percentMissed() {
        DoubleUnaryOperator percent = count -> count <= 0 ? 0 : 100 * count / (reported + count);
        return !missed.isKnown() || reported + missed.value() < 1
                ? Point.Estimate.NONE
                : new Point.Estimate(
                        percent.applyAsDouble(missed.value()),
                        percent.applyAsDouble(missed.low()),
                        percent.applyAsDouble(missed.high()));
    }
}
