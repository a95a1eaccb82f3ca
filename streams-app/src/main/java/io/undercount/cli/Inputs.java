package io.undercount.cli;

import io.undercount.avro.DateBasis;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.Tally;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that name input files, and the reading of them. */
final class Inputs {
    private final List<Input> inputs = new ArrayList<>();

    @Option(names = "--sari", paramLabel = "FILE", description = "Weekly SARI counts: a path, a URL or -. Repeatable.")
    private List<String> sari = new ArrayList<>();

    @Option(names = "--cases", paramLabel = "FILE", description = "Daily reported cases, likewise.")
    private List<String> cases = new ArrayList<>();

    @Option(names = "--hcw", paramLabel = "FILE", description = "Healthcare workers' cases, by day or one by one.")
    private List<String> hcw = new ArrayList<>();

    @Option(names = "--cases-basis", paramLabel = "BASIS", description = "Their dates mean onset, diagnosis or report.")
    private DateBasis casesBasis = DateBasis.report;

    @Option(names = "--hcw-basis", paramLabel = "BASIS", description = "The same for --hcw. The default is report.")
    private DateBasis hcwBasis = DateBasis.report;

    @Option(
            names = "--gaps",
            paramLabel = "missing|next",
            description = "Days without a row are missing, or are in the next count.")
    private Gaps gaps = Gaps.MISSING;

    private enum Gaps {
        MISSING,
        NEXT
    }

    @Option(names = "--calendar", paramLabel = "epi|iso", description = "Weeks start on Sunday (epi) or Monday (iso).")
    private WeekCalendar calendar = WeekCalendar.EPI;

    /** Reads every input into the sink, names each rejected row, and returns the counts. */
    Tally read(ReportSink sink, Subcommand command) {
        sari.forEach(source -> inputs.add(new Input(Feed.SARI, source)));
        cases.forEach(source -> inputs.add(new Input(Feed.CASES, source)));
        hcw.forEach(source -> inputs.add(new Input(Feed.HCW, source)));
        if (inputs.isEmpty()) {
            throw command.badCall("give at least one input, such as --sari FILE");
        }
        if (inputs.stream().filter(Input::isStandardInput).count() > 1) {
            throw command.badCall("only one input can be -");
        }
        inputs.forEach(Input::checkExists);
        Tally tally = new Tally(sink, row -> command.tell(row.getPlace() + ": " + row.getReason()));
        Instant loadedAt = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        for (Input input : inputs) {
            // A later file revises an earlier one.
            loadedAt = loadedAt.plusMillis(1);
            DateBasis basis = input.feed() == Feed.HCW ? hcwBasis : casesBasis;
            ReadOptions options = new ReadOptions(input.feed(), calendar, basis, gaps == Gaps.NEXT, loadedAt);
            new ReportReader(input.name(), options, tally).read(input.open());
        }
        return tally;
    }

    static int exitCode(Tally tally) {
        return tally.rejected() == 0 ? Main.DONE : Main.SOME_REJECTED;
    }
}
