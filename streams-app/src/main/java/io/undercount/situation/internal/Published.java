package io.undercount.situation.internal;

import io.undercount.output.internal.SmallCounts;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A curve as it may be published. A sum is rounded, or its hidden part could be found by subtracting the others. */
public record Published(List<Point> points, Level level, Trend trend, boolean hidden, boolean rounded, Point latest) {
    public static Published of(Curve curve, boolean isSum, SmallCounts small) {
        List<Point> points = curve.points().stream()
                .map(point -> small.hides(point.count())
                        ? Point.unknown(point.week())
                        : isSum && small.isOn() ? rounded(point, 2.0 * small.threshold()) : point)
                .map(point -> withoutSmallExpectation(point, small))
                .toList();
        boolean hidden = small.hides(curve.latest().count());
        return new Published(
                points,
                hidden ? Level.UNKNOWN : curve.level(),
                hidden ? Trend.UNKNOWN : curve.trend(),
                hidden,
                isSum && small.isOn(),
                points.get(points.size() - 1));
    }

    private static Point rounded(Point point, double step) {
        DoubleUnaryOperator round = value -> step * Math.max(Math.signum(value), Math.rint(value / step));
        Point.Estimate nowcast = point.nowcast();
        return new Point(
                point.week(),
                round.applyAsDouble(point.count()),
                point.expected(),
                new Point.Estimate(
                        round.applyAsDouble(nowcast.value()),
                        step * Math.floor(nowcast.low() / step),
                        step * Math.ceil(nowcast.high() / step)),
                point.provisional(),
                point.population(),
                Double.NaN,
                point.judged(),
                point.complete(),
                point.surelyUsual());
    }

    /** A steady series' expectation is its count. */
    private static Point withoutSmallExpectation(Point point, SmallCounts small) {
        return small.hides(point.expected().value())
                ? new Point(
                        point.week(),
                        point.count(),
                        Point.Estimate.NONE,
                        point.nowcast(),
                        point.provisional(),
                        point.population(),
                        point.share(),
                        point.judged(),
                        point.complete(),
                        Double.NaN)
                : point;
    }
}
