package io.undercount.cli;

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

    @Option(names = "--calendar", paramLabel = "epi|iso", description = "Weeks start on Sunday (epi) or Monday (iso).")
    private WeekCalendar calendar = WeekCalendar.EPI;

    /** Reads every input into the sink, names each rejected row, and returns the counts. */
    Tally read(ReportSink sink, Subcommand command) {
        sari.forEach(source -> inputs.add(new Input(Feed.SARI, source)));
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
            new ReportReader(input.name(), new ReadOptions(input.feed(), calendar, loadedAt), tally).read(input.open());
        }
        return tally;
    }

    static int exitCode(Tally tally) {
        return tally.rejected() == 0 ? Main.DONE : Main.SOME_REJECTED;
    }
}
