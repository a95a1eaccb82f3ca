package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.findings.Figures;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.Subcommand;
import io.undercount.epi.model.MeyerWavelet;
import io.undercount.epi.model.SiModel;
import io.undercount.output.Figure;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code undercount model si}. */
@Command(name = "si", description = "The SI model of Krantz et al., for beta and up to 5%% either side of it.")
final class SiCommand extends Subcommand {
    private static final int POINTS = 481;

    @Option(
            names = "--population",
            required = true,
            paramLabel = "N",
            description = "Susceptible and infected together.")
    private double population;

    @Option(names = "--initial", required = true, paramLabel = "I0", description = "The infected at the start.")
    private double initial;

    @Option(
            names = "--beta",
            required = true,
            paramLabel = "B",
            description = "Infections for each pair of people and step.")
    private double beta;

    @Option(
            names = "--steps",
            required = true,
            paramLabel = "T",
            description = "The time since the start, such as weeks.")
    private double steps;

    @Option(
            names = "--reported",
            required = true,
            paramLabel = "R",
            description = "The cases that were reported by then.")
    private double reported;

    @Option(names = "--wavelets", paramLabel = "FILE", description = "Write each level's wavelet and response as CSV.")
    private @Nullable Path wavelets;

    @Option(names = "--figure", paramLabel = "FILE", description = "Draw them as SVG.")
    private @Nullable Path figure;

    private record Level(int percent, double beta, double infections, double ratio) {
        String words() {
            return "1 in "
                    + new DecimalFormat(ratio < 0.1 ? "0.######" : "0.#", DecimalFormatSymbols.getInstance(Locale.ROOT))
                            .format(ratio);
        }

        MeyerWavelet wavelet() {
            return new MeyerWavelet(ratio);
        }
    }

    @Override
    public Integer call() {
        if (!(steps >= 0 && Double.isFinite(steps) && reported >= 1 && reported <= population)) {
            throw badCall("--steps must be at least 0, and --reported from 1 to the population");
        }
        List<Level> levels =
                IntStream.rangeClosed(-5, 5).mapToObj(i -> level(-i)).toList();
        double middle = levels.get(5).ratio();
        if (middle < 1) {
            tell("The model gives fewer infections than were reported, so --beta or --steps does not fit.");
        }
        double[] times = grid(6 * middle);
        double[] frequencies = grid(3 * Math.PI / levels.get(10).ratio());
        if (wavelets != null) {
            write(
                    wavelets,
                    Format.CSV.text(
                            List.of("beta", "level", "time", "wavelet", "frequency", "response"),
                            levels.stream()
                                    .flatMap(level -> IntStream.range(0, POINTS)
                                            .mapToObj(i -> point(level, times[i], frequencies[i])))
                                    .iterator()));
        }
        if (figure != null) {
            write(
                    figure,
                    new Figure()
                            .chart(
                                    "Meyer wavelets by level of reporting, over time",
                                    times,
                                    Figure::number,
                                    curves(levels, times, MeyerWavelet::at))
                            .chart(
                                    "Their frequency responses",
                                    frequencies,
                                    Figure::number,
                                    curves(levels, frequencies, MeyerWavelet::response))
                            .toSvg());
        }
        format.write(
                List.of("change_percent", "beta", "infections", "infections_per_report", "level"),
                levels.stream().map(SiCommand::row).iterator(),
                out());
        return ExitCodes.DONE;
    }

    private Level level(int percent) {
        try {
            double changed = new SiModel(population, initial, beta).beta() * (100 + percent) / 100;
            double infections = new SiModel(population, initial, changed).infectedAt(steps);
            return new Level(
                    percent,
                    new BigDecimal(changed, new MathContext(12)).doubleValue(),
                    infections,
                    infections / reported);
        } catch (IllegalArgumentException e) {
            throw badCall(String.valueOf(e.getMessage()));
        }
    }

    private static JsonNode row(Level level) {
        return Rows.JSON
                .createObjectNode()
                .put("change_percent", level.percent())
                .put("beta", level.beta())
                .put("infections", Math.round(level.infections()))
                .put("infections_per_report", Figures.significant(level.ratio()))
                .put("level", level.words());
    }

    private static JsonNode point(Level level, double time, double frequency) {
        return Rows.JSON
                .createObjectNode()
                .put("beta", level.beta())
                .put("level", level.words())
                .put("time", Figures.significant(time))
                .put("wavelet", Figures.significant(level.wavelet().at(time)))
                .put("frequency", Figures.significant(frequency))
                .put("response", Figures.significant(level.wavelet().response(frequency)));
    }

    private static double[] grid(double reach) {
        return IntStream.range(0, POINTS)
                .mapToDouble(i -> reach * (2.0 * i / (POINTS - 1) - 1))
                .toArray();
    }

    private static List<Figure.Series> curves(
            List<Level> levels, double[] grid, ToDoubleBiFunction<MeyerWavelet, Double> curve) {
        return levels.stream()
                .map(level -> Figure.Series.line(
                        level.words(),
                        DoubleStream.of(grid)
                                .map(x -> curve.applyAsDouble(level.wavelet(), x))
                                .toArray()))
                .toList();
    }
}
