package io.undercount.output;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Charts side by side, as one SVG document. */
public final class Figure {
    private static final int WIDTH = 560;
    private static final int HEIGHT = 420;
    private static final int LEFT = 70;
    private static final int TOP = 40;
    private static final int PLOT_WIDTH = 470;
    private static final int PLOT_HEIGHT = 270;

    /** Okabe and Ito's colours, which do not need red and green told apart. */
    private static final List<String> COLOURS =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");

    private final StringBuilder body = new StringBuilder();
    private int charts;

    /** A line through the known values, or dots; with a band if {@code low} is not empty. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Series(String label, double[] values, double[] low, double[] high, boolean dots) {
        public static Series line(String label, double[] values) {
            return new Series(label, values, new double[0], new double[0], false);
        }
    }

    /** {@code x} rises, and {@code tick} words one of its values. */
    public Figure chart(String title, double[] x, DoubleFunction<String> tick, List<Series> series) {
        DoubleSummaryStatistics range = series.stream()
                .flatMapToDouble(each -> Stream.of(each.values(), each.low(), each.high(), new double[1])
                        .flatMapToDouble(DoubleStream::of))
                .filter(Double::isFinite)
                .summaryStatistics();
        double step = niceStep(range.getMax() - range.getMin());
        double bottom = Math.floor(range.getMin() / step) * step;
        double top = Math.max(bottom + step, Math.ceil(range.getMax() / step) * step);
        DoubleUnaryOperator across = value -> LEFT + PLOT_WIDTH * (value - x[0]) / (x[x.length - 1] - x[0]);
        DoubleUnaryOperator up = value -> TOP + PLOT_HEIGHT * (top - value) / (top - bottom);
        add(
                "<g transform='translate(%d %d)'><text x='%d' y='22' font-size='14' font-weight='bold'>%s</text>",
                WIDTH * (charts % 2), HEIGHT * (charts / 2), LEFT, escaped(title));
        for (int i = 0; bottom + i * step <= top + step / 2; i++) {
            double level = up.applyAsDouble(bottom + i * step);
            add(
                    "<path d='M%d %.1fh%d' stroke='#ddd'/><text x='%d' y='%.1f' text-anchor='end'>%s</text>",
                    LEFT, level, PLOT_WIDTH, LEFT - 6, level + 4, number(bottom + i * step));
        }
        for (int i = 0; i <= 4; i++) {
            double value = x[(x.length - 1) * i / 4];
            add(
                    "<text x='%.1f' y='%d' text-anchor='%s'>%s</text>",
                    across.applyAsDouble(value),
                    TOP + PLOT_HEIGHT + 18,
                    i == 4 ? "end" : "middle",
                    escaped(tick.apply(value)));
        }
        for (int i = 0; i < series.size(); i++) {
            draw(
                    series.get(i),
                    i,
                    (at, value) -> String.format(
                            Locale.ROOT, "%.1f,%.1f", across.applyAsDouble(x[at]), up.applyAsDouble(value)));
        }
        add("</g>");
        charts++;
        return this;
    }

    private void draw(Series series, int index, BiFunction<Integer, Double, String> point) {
        Function<double[], List<String>> points = values -> IntStream.range(0, values.length)
                .filter(i -> Double.isFinite(values[i]))
                .mapToObj(i -> point.apply(i, values[i]))
                .collect(Collectors.toList());
        String colour = COLOURS.get(index % COLOURS.size());
        String dashes = index < COLOURS.size() ? "none" : "5 3";
        if (series.low().length > 0) {
            List<String> back = points.apply(series.low());
            Collections.reverse(back);
            add(
                    "<polygon points='%s %s' fill='%s' opacity='0.18'/>",
                    String.join(" ", points.apply(series.high())), String.join(" ", back), colour);
        }
        if (series.dots()) {
            add(
                    "<path d='%s' stroke='%s' stroke-width='4' stroke-linecap='round'/>",
                    points.apply(series.values()).stream()
                            .map(at -> "M" + at + "h0")
                            .collect(Collectors.joining()),
                    colour);
        } else {
            add(
                    "<polyline points='%s' fill='none' stroke='%s' stroke-width='1.6' stroke-dasharray='%s'/>",
                    String.join(" ", points.apply(series.values())), colour, dashes);
        }
        int left = LEFT + index % 3 * 160;
        int line = TOP + PLOT_HEIGHT + 40 + index / 3 * 16;
        add(
                "<path d='M%d %dh16' stroke='%s' stroke-width='3' stroke-dasharray='%s'/><text x='%d' y='%d'>%s</text>",
                left, line - 4, colour, dashes, left + 22, line, escaped(series.label()));
    }

    private static double niceStep(double span) {
        double rough = span > 0 ? span / 5 : 1;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        return power
                * DoubleStream.of(1, 2, 5)
                        .filter(factor -> factor * power >= rough)
                        .findFirst()
                        .orElse(10);
    }

    /** For an axis. */
    public static String number(double value) {
        return new DecimalFormat("#,##0.###", DecimalFormatSymbols.getInstance(Locale.ROOT)).format(value + 0.0);
    }

    private static String escaped(String text) {
        return org.apache.commons.text.StringEscapeUtils.escapeXml10(text);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void add(String format, Object... arguments) {
        body.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }

    public String toSvg() {
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n%s</svg>\n"
                .formatted(WIDTH * Math.min(2, charts), HEIGHT * ((charts + 1) / 2), body);
    }
}
