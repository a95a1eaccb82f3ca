package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.avro.SariReport;
import io.undercount.epi.stats.Samples;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The benchmarks. Progress goes to standard error, and each one's last line is JSON. */
@Command(
        name = "bench",
        mixinStandardHelpOptions = true,
        description = "With no command: the service against a pass-through topology.")
final class Bench implements Callable<Integer> {
    private static final int BRAZIL = 5_570;

    @Option(
            names = "--quick",
            scope = ScopeType.INHERIT,
            description = "A fifth of the country, twice; for mixed, a twentieth, once.")
    private boolean quick;

    @Option(names = "--towns", scope = ScopeType.INHERIT, description = "How many (5570).")
    private Integer towns;

    @Option(names = "--weeks", scope = ScopeType.INHERIT, description = "Of history (592; for mixed, 156).")
    private Integer weeks;

    @Option(names = "--threads", scope = ScopeType.INHERIT, description = "Stream threads, on both sides (1).")
    private int threads = 1;

    @Option(names = "--rate", scope = ScopeType.INHERIT, description = "Reports a second, after the back-fill (200).")
    private int rate = 200;

    @Option(names = "--rounds", scope = ScopeType.INHERIT, description = "The median round is reported (3).")
    private Integer rounds;

    @Option(
            names = "--build",
            scope = ScopeType.INHERIT,
            description = "The folder of another build to measure, such as a release.")
    private Path build = Program.INSTALLED;

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        System.exit(new CommandLine(new Bench()).execute(args));
    }

    @Override
    public Integer call() throws Exception {
        Country country = new Country(
                Objects.requireNonNullElse(towns, quick ? BRAZIL / 5 : BRAZIL),
                Objects.requireNonNullElse(weeks, 592),
                1);
        System.out.println(medians(quick ? 2 : 3, () -> compare(country)).put("series", country.series()));
        return 0;
    }

    @Command(
            name = "mixed",
            description =
                    "The same for towns under states, with ages, pathogens, revisions, daily feeds and workers' cases, from files.")
    void mixed(@Option(names = "--no-history", description = "Leave out history_ratio.") boolean noHistory)
            throws Exception {
        MixedCountry country = new MixedCountry(
                Objects.requireNonNullElse(towns, quick ? BRAZIL / 20 : BRAZIL),
                Objects.requireNonNullElse(weeks, 156));
        // Both sides of this ratio have few towns, which keeps the long history to minutes.
        MixedCountry small = new MixedCountry(Math.min(country.towns(), BRAZIL / (quick ? 80 : 20)), country.weeks());
        System.out.println(medians(quick ? 1 : 3, () -> {
                    ObjectNode round = compare(country);
                    if (!noHistory) {
                        double usual =
                                small.equals(country) ? round.path("p99_ms").asDouble() : p99(small);
                        double longer = p99(new MixedCountry(small.towns(), 10 * small.weeks()));
                        round.put("history_ratio", longer / usual).put("long_history_p99_ms", longer);
                    }
                    return round;
                })
                .put("towns", country.towns()));
    }

    @Command(name = "new-week", description = "The mixed workload's next three weeks for all towns, against a release.")
    void newWeek(@Parameters(paramLabel = "RELEASE", description = "Its folder; see build-release.") Path release)
            throws Exception {
        MixedCountry country = new MixedCountry(
                Objects.requireNonNullElse(towns, quick ? BRAZIL / 20 : BRAZIL),
                Objects.requireNonNullElse(weeks, 156));
        ObjectNode results = Rows.JSON.createObjectNode().put("towns", country.towns());
        double[] totals = new double[2];
        for (int side = 0; side < totals.length; side++) {
            Utils.delete(Scratch.ROOT.toFile());
            try (Backbone backbone = new Backbone();
                    Cluster cluster = backbone.cluster()) {
                double[] seconds = new StreamBench(country, rate, 0, threads, backbone, cluster)
                        .newWeeks(
                                side == 0 ? build : release,
                                List.of(country.newWeek(0), country.newWeek(1), country.newWeek(2)));
                results.putPOJO(side == 0 ? "seconds" : "release_seconds", seconds);
                totals[side] = Samples.sum(seconds);
                System.err.println(results);
            }
        }
        Utils.delete(Scratch.ROOT.toFile());
        System.out.println(results.put("new_week_ratio", totals[0] / totals[1]));
    }

    @Command(
            name = "scaling",
            description = "What a change costs with 3 and 30 years of history, and with 20 and 5,000 siblings.")
    void scaling() {
        System.out.println(ScalingBench.measure());
    }

    private double p99(Workload workload) throws Exception {
        Utils.delete(Scratch.ROOT.toFile());
        try (Backbone backbone = new Backbone();
                Cluster cluster = backbone.cluster()) {
            return new StreamBench(workload, rate, quick ? 6 : 30, threads, backbone, cluster)
                    .service(build, false)
                    .p99Millis();
        }
    }

    private ObjectNode compare(Workload workload) throws Exception {
        Utils.delete(Scratch.ROOT.toFile());
        try (Backbone backbone = new Backbone();
                Cluster cluster = backbone.cluster()) {
            StreamBench bench = new StreamBench(workload, rate, quick ? 6 : 30, threads, backbone, cluster);
            StreamBench.Side plain = bench.passThrough();
            StreamBench.Side ours = bench.service(build, true);
            ObjectNode round = Rows.JSON
                    .createObjectNode()
                    .put("backfill_ratio", plain.backfillSeconds() / ours.backfillSeconds())
                    .put("latency_ratio", ours.p99Millis() / plain.p99Millis())
                    .put("backfill_seconds", ours.backfillSeconds())
                    .put("pass_through_seconds", plain.backfillSeconds())
                    .put("p50_ms", ours.p50Millis())
                    .put("p99_ms", ours.p99Millis())
                    .put("pass_through_p99_ms", plain.p99Millis())
                    .put("disk_mb", ours.megabytes())
                    .put("reports", bench.reports());
            return Double.isNaN(ours.parentsMillis())
                    ? round
                    : round.put("parents_ratio", ours.parentsMillis() / plain.p99Millis())
                            .put("parents_ms", ours.parentsMillis());
        }
    }

    private ObjectNode medians(int usualRounds, Callable<ObjectNode> oneRound) throws Exception {
        List<ObjectNode> results = new ArrayList<>();
        while (results.size() < Objects.requireNonNullElse(rounds, usualRounds)) {
            results.add(oneRound.call());
            System.err.println(results.get(results.size() - 1));
        }
        Utils.delete(Scratch.ROOT.toFile());
        ObjectNode medians = Rows.JSON.createObjectNode();
        results.get(0)
                .fieldNames()
                .forEachRemaining(name -> medians.put(
                        name,
                        Math.rint(1000
                                        * Samples.quantile(
                                                results.stream()
                                                        .mapToDouble(round ->
                                                                round.path(name).asDouble())
                                                        .toArray(),
                                                0.5))
                                / 1000));
        return medians.put("rounds", results.size());
    }

    @Command(
            name = "analyze",
            description = "analyze sari-weeks on 5,400 series, against an R script of Farrington flexible.")
    void analyze(
            @Parameters(
                            paramLabel = "SCRIPT",
                            arity = "0..1",
                            description =
                                    "Another than farrington.R. It takes IN.csv OUT.csv, and prints series-weeks a second.")
                    Path given)
            throws IOException {
        Path script = Objects.requireNonNullElse(given, Needs.ROOT.resolve("integration-tests/farrington.R"));
        Country country = new Country(2_700, 592, 1);
        Path file = Country.file(country.history());
        long start = System.nanoTime();
        Path rows = file.resolveSibling("rows.csv");
        new Program(
                        "",
                        Map.of("JAVA_OPTS", ""),
                        List.of(
                                "sh",
                                "-c",
                                "\"$0\" analyze sari-weeks --format csv --sari \"$1\" >\"$2\"",
                                Program.INSTALLED.resolve("bin/undercount"),
                                file,
                                rows))
                .end()
                .succeeded();
        double seconds = (System.nanoTime() - start) / 1e9;
        long judged;
        try (Stream<String> lines = Files.lines(rows)) {
            int score = Catalogue.SARI_WEEKS
                    .topic()
                    .schema()
                    .getField("alarm_score")
                    .pos();
            judged = lines.skip(1)
                    .filter(line -> !line.split(",", -1)[score].isEmpty())
                    .count();
        }
        // The script wants years of 52 weeks from 2009 on, so it gets the same counts under those labels.
        Path few = Country.file(IntStream.range(0, 10 * 592)
                .mapToObj(i -> SariReport.newBuilder(country.report(i / 592, i % 592))
                        .setEpiYear(2009 + i % 592 / 52)
                        .setEpiWeek(1 + i % 592 % 52)
                        .build()));
        double peer =
                Double.parseDouble(Program.start("Rscript", script.toAbsolutePath(), few, few.resolveSibling("out.csv"))
                        .end()
                        .succeeded()
                        .out());
        Utils.delete(Scratch.ROOT.toFile());
        System.out.println(Rows.JSON
                .createObjectNode()
                .put("analyze_ratio", judged / seconds / peer)
                .put("seconds", seconds)
                .put("series_weeks_judged", judged)
                .put("farrington_per_second", peer));
    }

    @Command(name = "line-list", description = "Loads a made-up SIVEP-Gripe line list of 2 GB in a 256 MB heap.")
    void lineList() throws IOException {
        Path file = Scratch.folder().resolve("sivep.csv");
        long patients = LineList.write(file, 2L << 30);
        try (Served service = new Served()) {
            long start = System.nanoTime();
            new Program(
                            "",
                            Map.of("JAVA_OPTS", "-Xmx256m"),
                            List.of(
                                    Program.INSTALLED.resolve("bin/undercount"),
                                    "load",
                                    "--wait",
                                    "--server",
                                    service.url(),
                                    "--sari",
                                    file))
                    .end()
                    .succeeded();
            double seconds = (System.nanoTime() - start) / 1e9;
            assertThat(Json.where(service.query("sari-weeks"), "measure", "cases").stream()
                            .mapToLong(week -> week.path("total").asLong())
                            .sum())
                    .isEqualTo(patients);
            System.out.println(Rows.JSON
                    .createObjectNode()
                    .put("bytes", Files.size(file))
                    .put("patients", patients)
                    .put("seconds", seconds));
        }
        Utils.delete(Scratch.ROOT.toFile());
    }

    @Command(
            name = "loads",
            description = "What one more copy of a weekly file adds, and what as_of costs, after many.")
    void loads(
            @Parameters(paramLabel = "FILE", description = "Tidy weekly counts.") Path file,
            @Option(names = "--loads", defaultValue = "500") int loads)
            throws IOException {
        System.out.println(LoadsBench.measure(build, file, loads));
        Utils.delete(Scratch.ROOT.toFile());
    }

    @Command(name = "semir", description = "JMH: the model's runs a second, on one core and on two.")
    void semir() throws Exception {
        System.out.println(SemirBench.measure());
    }
}
