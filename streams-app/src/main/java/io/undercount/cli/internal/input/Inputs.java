package io.undercount.cli.internal.input;

import io.undercount.analysis.internal.hierarchy.KnownRegions;
import io.undercount.avro.Rejected;
import io.undercount.cli.internal.Progress;
import io.undercount.cli.internal.Subcommand;
import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.connectors.internal.plan.Planner;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name input files, and the reading of them. */
public final class Inputs {
    @Option(
            names = "--sari",
            paramLabel = "FILE",
            order = 10,
            description = "Weekly SARI counts: a path, a URL or -. Repeatable.")
    private List<String> sari = new ArrayList<>();

    @Option(names = "--cases", paramLabel = "FILE", order = 11, description = "Daily reported cases, likewise.")
    private List<String> cases = new ArrayList<>();

    @Option(
            names = "--hcw",
            paramLabel = "FILE",
            order = 12,
            description = "Healthcare workers' cases, by day or one by one.")
    private List<String> hcw = new ArrayList<>();

    @Option(names = "--travel", paramLabel = "FILE", order = 13, description = "Daily travel between regions.")
    private List<String> travel = new ArrayList<>();

    @Option(
            names = "--signals",
            paramLabel = "FILE",
            order = 14,
            description = "Surveys of prevalence or antibodies, and wastewater.")
    private List<String> signals = new ArrayList<>();

    @Mixin
    private ReadFlags flags = new ReadFlags();

    private Supplier<List<KeptPlan>> plans = List::of;

    /** They are asked for once a file has been opened. */
    public void readBy(Supplier<List<KeptPlan>> kept) {
        plans = kept;
    }

    public boolean isEmpty() {
        return Stream.of(sari, cases, hcw, travel, signals).allMatch(List::isEmpty);
    }

    /** Reads every input to its end. If one is refused, all are. */
    public Readings read(Subcommand command) {
        return read(command, document -> "");
    }

    /** The same, with the digests that loads are known by. */
    public Readings readForLoading(Subcommand command) {
        return read(command, Document::sha256);
    }

    private Readings read(Subcommand command, Function<Document, String> digest) {
        List<Input> inputs = new ArrayList<>();
        new TreeMap<>(Map.of(
                        Feed.SARI, sari, Feed.CASES, cases, Feed.HCW, hcw, Feed.TRAVEL, travel, Feed.SIGNALS, signals))
                .forEach((feed, sources) -> sources.forEach(source -> inputs.add(new Input(feed, source))));
        if (inputs.isEmpty()) {
            throw command.badCall("give at least one input, such as --sari FILE");
        }
        if (inputs.stream().filter(Input::isStandardInput).count() > 1) {
            throw command.badCall("only one input can be -");
        }
        inputs.forEach(Input::checkExists);
        Readings readings = new Readings(command);
        try {
            inputs.forEach(input -> read(input, command, digest, readings));
        } catch (RuntimeException e) {
            readings.close();
            throw e;
        }
        return readings;
    }

    private void read(Input input, Subcommand command, Function<Document, String> digest, Readings readings) {
        ReadOptions options = flags.optionsFor(input.feed());
        try (Document document = input.open();
                Planner planner = new Planner(document, input.feed())) {
            List<KeptPlan> kept = plans.get();
            String sha256 = digest.apply(document);
            readings.add(
                    Progress.of(
                            command,
                            "Reading " + document.name(),
                            document::progress,
                            () -> ReportReader.read(planner, options, kept, Instant.now())),
                    sha256);
        }
    }

    /** Reads every input into a consumer, and returns the exit code. */
    public int readInto(Consumer<Report> reports, Consumer<Rejected> rejects, Subcommand command) {
        try (Readings readings = read(command)) {
            readings.replay(ReportSink.of(reports, rejects));
            return readings.exitCode();
        }
    }

    /** The same, with the reports of regions that are not known among the rejects. */
    public int readInto(Consumer<Report> reports, Consumer<Rejected> rejects, KnownRegions known, Subcommand command) {
        return sift(read(command), reports, rejects, known, command);
    }

    /** The same for files that have been read. It closes them. */
    public static int sift(
            Readings readings,
            Consumer<Report> reports,
            Consumer<Rejected> rejects,
            KnownRegions known,
            Subcommand command) {
        try (readings) {
            AtomicLong rejected = new AtomicLong();
            Consumer<Rejected> counted = rejects.andThen(row -> rejected.incrementAndGet());
            Consumer<Rejected> told = counted.andThen(row -> command.tell(row.getPlace() + ": " + row.getReason()));
            readings.forEach(file -> file.rows()
                    .accept(ReportSink.of(report -> known.sift(report, file.source(), reports, told), counted)));
            readings.rejectedInAll(rejected.get());
            return readings.exitCode();
        }
    }
}
