package io.undercount.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.internal.methods.forecasts.ForecastBacktest;
import io.undercount.analysis.internal.methods.undercounts.SurveyBacktest;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.analysis.sari.Backtest;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.cli.internal.Subcommand;
import io.undercount.cli.internal.input.Input;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.output.Rows;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code undercount backtest}. */
@Command(
        name = "backtest",
        description =
                "Replays history, and scores alarms, expectations, blame, intervals, nowcasts, forecasts and infections.")
public final class BacktestCommand extends Subcommand {
    @Mixin
    private Inputs inputs = new Inputs();

    @Option(
            names = "--ordinary",
            paramLabel = "FROM:TO",
            description = "Weeks in which an alarm is false, such as 2017-W01:2019-W52 (all).")
    private WeekRange ordinary = WeekRange.ALL;

    @Option(
            names = "--outbreak",
            paramLabel = "FROM:TO",
            description = "Weeks of an outbreak in every series. Repeatable.")
    private List<WeekRange> everywhere = new ArrayList<>();

    @Option(
            names = "--outbreaks",
            paramLabel = "FILE",
            description = "Single series' outbreaks: CSV of region,measure,from,to.")
    private @Nullable Path outbreaks;

    @Option(
            names = "--intervals",
            paramLabel = "FROM:TO",
            description = "Weeks in which intervals should hold 0 (the ordinary ones).")
    private @Nullable WeekRange intervals;

    @Option(
            names = "--publications",
            paramLabel = "FROM:TO",
            description = "Weeks whose publications are nowcast (all) and forecast from (the last 52).")
    private WeekRange publications = WeekRange.ALL;

    @Option(
            names = "--forecasts",
            paramLabel = "FROM:TO",
            description = "For a file without publications: forecast from the final counts up to each of these weeks.")
    private @Nullable WeekRange origins;

    @Option(
            names = "--alarms",
            paramLabel = "FILE",
            description = "Score another detector: CSV of region,measure,epi_year,epi_week,alarm.")
    private @Nullable Path alarms;

    @Option(
            names = "--surveys-until",
            paramLabel = "DATE",
            description = "Infections are scored against the surveys after this day (the later half).")
    private @Nullable LocalDate surveysUntil;

    @Override
    public Integer call() {
        Settings settings = settings(Map.of());
        Map<String, List<WeekRange>> known = new HashMap<>();
        if (outbreaks != null) {
            read(
                    outbreaks,
                    (series, row) -> known.computeIfAbsent(series, key -> new ArrayList<>(everywhere))
                            .add(WeekRange.parse(row.get("from") + ":" + row.get("to"))));
        }
        Map<String, Map<EpiWeek, Boolean>> other = alarms == null ? null : otherAlarms(alarms);
        Backtest backtest = new Backtest(
                settings,
                new Backtest.Plan(
                        ordinary,
                        series -> known.getOrDefault(series, everywhere),
                        requireNonNullElse(intervals, ordinary),
                        publications,
                        other));
        Analysis analysis = new Analysis(settings);
        HeldReports reports = new HeldReports();
        BatchAnalysis batch = new BatchAnalysis(analysis, reports, LocalDate.now(ZoneOffset.UTC));
        int code = inputs.readInto(batch::add, row -> {}, this);
        backtest.add(batch);
        checkSeries(outbreaks, known.keySet(), backtest);
        checkSeries(alarms, other == null ? Set.of() : other.keySet(), backtest);
        if (backtest.outbreaksNotScored() > 0) {
            tell("%,d of the outbreaks are not scored, since the detector has judged none of their weeks."
                    .formatted(backtest.outbreaksNotScored()));
        }
        List<Backtest.Metric> metrics = new ArrayList<>(backtest.metrics());
        metrics.addAll(new SurveyBacktest(
                        analysis.methods().runner(), analysis.methods().hierarchy(), reports, settings)
                .metrics(surveysUntil));
        ForecastBacktest forecasts = new ForecastBacktest(analysis.methods().runner(), reports);
        metrics.addAll(origins == null ? forecasts.ofPublications(publications) : forecasts.ofWeeks(origins));
        if (metrics.isEmpty()) {
            tell(
                    "Nothing could be scored: alarms need more than a year of weeks, nowcasts and forecasts several publications, and infections a later survey.");
        }
        format.write(
                List.of("metric", "value", "sum", "of"),
                metrics.stream().<JsonNode>map(Rows.JSON::valueToTree).iterator(),
                out());
        return code;
    }

    /** A misspelt name would turn an outbreak into false alarms. */
    private void checkSeries(@Nullable Path file, Set<String> named, Backtest backtest) {
        List<String> unknown =
                named.stream().filter(series -> !backtest.has(series)).sorted().toList();
        if (!unknown.isEmpty()) {
            String problem = "%,d of its %,d series are not in the history, such as %s"
                    .formatted(unknown.size(), named.size(), unknown.get(0));
            if (unknown.size() == named.size()) {
                throw new UnreadableInputException(String.valueOf(file), problem);
            }
            tell(file + ": " + problem);
        }
    }

    private static Map<String, Map<EpiWeek, Boolean>> otherAlarms(Path file) {
        Map<String, Map<EpiWeek, Boolean>> alarms = new HashMap<>();
        read(
                file,
                (series, row) -> alarms.computeIfAbsent(series, key -> new HashMap<>())
                        .put(
                                EpiWeek.parse(row.get("epi_year") + "-W" + row.get("epi_week")),
                                row.get("alarm").matches("(?i)true|1")));
        return alarms;
    }

    private static void read(Path file, BiConsumer<String, CSVRecord> rows) {
        new Input(Feed.SARI, file.toString()).checkExists();
        long line = 1;
        try (CSVParser parser = CSVFormat.DEFAULT.builder().setHeader().get().parse(Files.newBufferedReader(file))) {
            for (CSVRecord row : parser) {
                line = parser.getCurrentLineNumber();
                rows.accept(Backtest.seriesKey(row.get("region"), row.get("measure")), row);
            }
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            throw new UnreadableInputException(file + ":" + line, ServiceException.rootMessage(e));
        }
    }
}
