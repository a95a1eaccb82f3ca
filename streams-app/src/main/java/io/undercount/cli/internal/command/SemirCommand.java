package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.analysis.model.ModelRows;
import io.undercount.analysis.model.Scenario;
import io.undercount.analysis.model.ScenarioData;
import io.undercount.avro.ModelDay;
import io.undercount.avro.ModelEstimate;
import io.undercount.cli.internal.Progress;
import io.undercount.cli.internal.Subcommand;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.epi.model.Calibration;
import io.undercount.epi.model.Network;
import io.undercount.output.Figure;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code undercount model semir}. */
@Command(name = "semir", description = "Calibrates the SEMIR model of Hu et al. on daily cases and travel.")
final class SemirCommand extends Subcommand {
    @Option(
            names = "--scenario",
            required = true,
            paramLabel = "FILE_OR_NAME",
            description = "A YAML file, wuhan-2020 or wuhan-2020-published.")
    private String source = "";

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Random runs before the refinement (the scenario's, or 10000).")
    private @Nullable Integer runs;

    @Option(names = "--seed", paramLabel = "N", description = "The search's seed (the scenario's, or 1).")
    private @Nullable Long seed;

    @Option(names = "--threads", paramLabel = "N", description = "All cores by default. The answer is the same.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--what-if",
            split = ",",
            paramLabel = "CONTACTS",
            description = "Other contacts a day after the lockdown, as in 3.5,4.5.")
    private List<Double> whatIf = new ArrayList<>();

    @Option(
            names = "--trajectories",
            paramLabel = "FILE",
            description = "Write each region's days, with their bands, as CSV.")
    private @Nullable Path trajectories;

    @Option(names = "--figure", paramLabel = "FILE", description = "Draw the fit and the missed cases as SVG.")
    private @Nullable Path figure;

    @Mixin
    private Inputs inputs = new Inputs();

    @Override
    public Integer call() {
        if (threads < 1
                || threads > 1024
                || (runs != null && (runs < 1 || runs > 10_000_000))
                || !whatIf.stream().allMatch(contacts -> contacts >= 0 && contacts <= 100)) {
            throw badCall("--threads is from 1 to 1024, --runs from 1 to 10000000, and --what-if from 0 to 100");
        }
        String name = source.replaceAll(".*[/\\\\]|\\.(ya?ml|json)$", "");
        Scenario scenario = Scenario.load(name, source);
        BatchAnalysis batch = new BatchAnalysis(
                new Analysis(settings(Map.of(ModelAnalysis.SCENARIO.key() + "." + name, source))),
                LocalDate.now(ZoneOffset.UTC));
        int code = inputs.readInto(batch::add, row -> {}, this);
        ScenarioData data = batch.dataOf(scenario);
        Calibration calibration = data.calibration(runs, seed);
        tell("Calibrating " + name + " on " + threads + (threads == 1 ? " thread" : " threads"));
        ModelRows rows = new ModelRows(
                data, Progress.of(this, "Calibrating", calibration::progress, () -> calibration.run(threads)));
        List<ModelEstimate> estimates = new ArrayList<>(rows.estimates());
        whatIf.forEach(contacts -> estimates.addAll(rows.whatIf(contacts)));
        writeFiles(rows, data.network());
        format.write(
                List.of("quantity", "estimate", "low", "high", "date", "pinned_down"),
                estimates.stream()
                        .<JsonNode>map(row -> Rows.of(row).without("reason"))
                        .iterator(),
                out());
        List<String> loose = estimates.stream()
                .filter(row -> Boolean.FALSE.equals(row.getPinnedDown()))
                .map(ModelEstimate::getQuantity)
                .toList();
        tell(Figures.words((double) calibration.runs()) + " runs. "
                + (loose.isEmpty()
                        ? "The data pin down every free parameter."
                        : "The data do not pin down: " + String.join("; ", loose) + "."));
        rows.doubt().ifPresent(doubt -> tell("Warning: " + doubt + "."));
        return code;
    }

    private void writeFiles(ModelRows rows, Network network) {
        List<ModelDay> fitted = rows.days(Double.NaN);
        Map<Double, List<ModelDay>> others = new LinkedHashMap<>();
        whatIf.forEach(contacts -> others.put(contacts, rows.days(contacts)));
        if (trajectories != null) {
            List<ObjectNode> lines =
                    new ArrayList<>(fitted.stream().map(Rows::of).toList());
            others.forEach((contacts, days) ->
                    days.forEach(day -> lines.add(Rows.of(day).put("what_if", contacts))));
            write(
                    trajectories,
                    Format.CSV.text(
                            Stream.concat(Rows.columns(ModelDay.getClassSchema()).stream(), Stream.of("what_if"))
                                    .toList(),
                            lines.iterator()));
        }
        if (figure != null) {
            write(figure, draw(fitted, others, network).toSvg());
        }
    }

    private static Figure draw(List<ModelDay> fitted, Map<Double, List<ModelDay>> others, Network network) {
        Function<List<ModelDay>, List<ModelDay>> origin =
                all -> all.subList(network.origin() * network.days(), (network.origin() + 1) * network.days());
        double[] x = IntStream.range(0, network.days()).asDoubleStream().toArray();
        DoubleFunction<String> date = day -> fitted.get((int) day).getDate();
        Figure figure = new Figure();
        for (int region : List.of(network.trusted(), network.origin())) {
            List<ModelDay> days = fitted.subList(region * network.days(), (region + 1) * network.days());
            figure.chart(
                    "Cases a day in " + days.get(0).getRegion(),
                    x,
                    date,
                    List.of(
                            band("model", days, "cases"),
                            new Figure.Series(
                                    "reported", column(days, "reported"), new double[0], new double[0], true)));
        }
        List<Figure.Series> missed = new ArrayList<>(List.of(band("fit", origin.apply(fitted), "missed")));
        others.forEach((contacts, days) -> missed.add(Figure.Series.line(
                "at " + Figure.number(contacts) + " contacts", column(origin.apply(days), "missed"))));
        String name = network.regions().get(network.origin()).name();
        return figure.chart("Exposed in " + name, x, date, List.of(band("fit", origin.apply(fitted), "exposed")))
                .chart("Missed cases in " + name, x, date, missed);
    }

    private static Figure.Series band(String label, List<ModelDay> days, String field) {
        return new Figure.Series(
                label, column(days, field), column(days, field + "_low"), column(days, field + "_high"), false);
    }

    private static double[] column(List<ModelDay> days, String field) {
        return days.stream()
                .mapToDouble(day -> day.get(field) instanceof Double value ? value : Double.NaN)
                .toArray();
    }
}
