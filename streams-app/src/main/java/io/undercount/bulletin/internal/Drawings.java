package io.undercount.bulletin.internal;

import io.undercount.geography.internal.MapDrawing;
import io.undercount.situation.internal.MapLayer;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.Wording;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The bulletin's SVG. Each level has a pattern as well as a colour, so that it prints in grey. */
final class Drawings {
    static final Html PATTERNS = new Html("""
        <svg width="0" height="0" aria-hidden="true" style="position:absolute"><defs>
        <pattern id="HIGH" width="14" height="14" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect width="14" height="14" fill="#f0a23c"/><rect width="3" height="14" fill="#8a3800"/></pattern>
        <pattern id="UNKNOWN" width="14" height="14" patternUnits="userSpaceOnUse">
        <rect width="14" height="14" fill="#fff"/><circle cx="7" cy="7" r="1.8" fill="#7a8493"/></pattern></defs></svg>""");

    private static final int WIDTH = 320;
    private static final int HEIGHT = 130;
    private static final int LEFT = 44;
    private static final int TOP = 8;
    private static final int BOTTOM = 112;

    private Drawings() {}

    static Html map(MapDrawing map, MapLayer layer, Wording words) {
        List<Html> shapes = map.shapes().stream()
                .map(shape -> {
                    int shade = layer.shades().getOrDefault(shape.region(), 0);
                    return shape.region().isEmpty()
                            ? Html.of("<path d=\"%s\"/>", shape.path())
                            : Html.of(
                                    "<path class=\"shade%s\" d=\"%s\"><title>%s: %s</title></path>",
                                    shade,
                                    shape.path(),
                                    words.name(shape.region()),
                                    layer.legend().getOrDefault(shade, ""));
                })
                .toList();
        List<Html> legend = layer.legend().entrySet().stream()
                .map(shade -> Html.of(
                        "<li><svg class=\"map\" viewBox=\"0 0 42 28\" aria-hidden=\"true\"><path class=\"shade%s\" d=\"M1 1h40v26h-40z\"/></svg>%s</li>",
                        shade.getKey(), shade.getValue()))
                .toList();
        return Html.of(
                "<figure><figcaption>%s</figcaption><svg class=\"map\" role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %s %s\">%s</svg><ul class=\"legend\">%s</ul></figure>",
                layer.title(), layer.title(), map.width(), map.height(), shapes, legend);
    }

    static Html curve(String title, List<Point> points, Wording words) {
        double most = points.stream()
                .flatMapToDouble(point -> DoubleStream.of(
                        point.count(), point.expected().high(), point.nowcast().high()))
                .filter(Double::isFinite)
                .reduce(2, Math::max);
        double step = Math.pow(10, Math.floor(Math.log10(most / 2)));
        Axes axes = new Axes(points, 2 * step * Math.ceil(most / 2 / step));
        List<Html> grid = DoubleStream.of(0, axes.top() / 2, axes.top())
                .mapToObj(value -> Html.of(
                        "<path class=\"grid\" d=\"M%s %sH%s\"/><text x=\"%s\" y=\"%s\" text-anchor=\"end\">%s</text>",
                        LEFT, axes.y(value), WIDTH, LEFT - 4, axes.y(value) + 3, words.whole(value)))
                .toList();
        return Html.of(
                """
            <figure><figcaption>%s</figcaption><svg class="curve" role="img" aria-label="%s" viewBox="0 0 %s %s">%s
            <path class="band" d="%s"/><path class="nowcast" d="%s"/><path class="expected" d="%s"/><path class="count" d="%s"/>
            <text x="%s" y="%s">%s</text><text x="%s" y="%s" text-anchor="end">%s</text></svg></figure>""",
                title,
                title,
                WIDTH,
                HEIGHT,
                grid,
                axes.band(Point::expected),
                axes.band(Point::nowcast),
                axes.line(point -> point.expected().value()),
                axes.line(Point::count),
                LEFT,
                HEIGHT - 4,
                points.get(0).week(),
                WIDTH,
                HEIGHT - 4,
                points.get(points.size() - 1).week());
    }

    private record Axes(List<Point> points, double top) {
        long x(int index) {
            return LEFT + Math.round((WIDTH - LEFT - 4.0) * index / Math.max(1, points.size() - 1));
        }

        long y(double value) {
            return BOTTOM - Math.round((BOTTOM - TOP) * Math.max(0, value) / top);
        }

        /** It is broken where a week is not known. A week on its own shows as a dot. */
        String line(ToDoubleFunction<Point> value) {
            StringBuilder path = new StringBuilder();
            for (int i = 0; i < points.size(); i++) {
                double now = value.applyAsDouble(points.get(i));
                boolean joined = i > 0 && Double.isFinite(value.applyAsDouble(points.get(i - 1)));
                if (Double.isFinite(now)) {
                    path.append(joined ? "L" : "M")
                            .append(x(i))
                            .append(' ')
                            .append(y(now))
                            .append(joined ? "" : "h0");
                }
            }
            return path.toString();
        }

        String band(Function<Point, Point.Estimate> interval) {
            StringBuilder path = new StringBuilder();
            for (int i = 0; i < points.size(); i++) {
                Point.Estimate now = interval.apply(points.get(i));
                int from = i > 0 && interval.apply(points.get(i - 1)).isKnown() ? i - 1 : i;
                Point.Estimate before = interval.apply(points.get(from));
                if (now.isKnown()) {
                    path.append(String.format(
                            Locale.ROOT,
                            "M%d %dL%d %dV%dL%d %dz",
                            x(from),
                            y(before.low()),
                            x(i),
                            y(now.low()),
                            y(now.high()),
                            x(from),
                            y(before.high())));
                }
            }
            return path.toString();
        }
    }
}
