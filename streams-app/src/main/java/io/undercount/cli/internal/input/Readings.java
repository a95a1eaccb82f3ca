package io.undercount.cli.internal.input;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.internal.loads.Submission;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.Subcommand;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.Summary;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** The files of one call, read and found sound. */
public final class Readings implements AutoCloseable {
    private final Subcommand command;
    private final List<Reading> files = new ArrayList<>();
    private final List<String> digests = new ArrayList<>();
    private long refused;
    private boolean keepPlans;

    public Readings(Subcommand command) {
        this.command = command;
    }

    /** Asks for each file's plan to be kept with its load. */
    public void keepPlans(boolean keep) {
        keepPlans = keep;
    }

    public void add(Reading file, String sha256) {
        files.add(file);
        digests.add(sha256);
    }

    /** Hands over all rows, names each rejected one, and tells what was inferred or skipped. */
    public void replay(ReportSink sink) {
        forEach(file -> file.rows().accept(sink));
    }

    /** The same, file by file. */
    public void forEach(Consumer<Submission> visitor) {
        Instant first = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        for (int i = 0; i < files.size(); i++) {
            Reading file = files.get(i);
            file.summary().notes().forEach(note -> command.tell(file.summary().file() + ": " + note));
            files.subList(0, i).stream()
                    .flatMap(earlier -> file.summary().spellingsUnlike(earlier.summary()).stream())
                    .distinct()
                    .forEach(note -> command.tell(file.summary().file() + ": " + note));
            // A later file revises an earlier one.
            Instant loadedAt = first.plusMillis(i + 1L);
            visitor.accept(new Submission(
                    file.summary().file(),
                    digests.get(i),
                    null,
                    loadedAt,
                    Submission.Details.of(file.summary(), keepPlans),
                    sink -> file.replay(loadedAt, ReportSink.of(sink::accept, row -> {
                        command.tell(row.getPlace() + ": " + row.getReason());
                        sink.reject(row);
                    }))));
        }
    }

    /** Notes how many rows were rejected in the end, which may be more than the reader rejected. */
    public void rejectedInAll(long rows) {
        refused = rows - count(Summary::rejected);
    }

    public List<ObjectNode> summaries() {
        return files.stream().map(file -> file.summary().toJson()).toList();
    }

    /** Each file's name and SHA-256, if it has been read for loading. */
    public List<Map.Entry<String, String>> digests() {
        return IntStream.range(0, files.size())
                .mapToObj(i -> Map.entry(files.get(i).summary().file(), digests.get(i)))
                .toList();
    }

    private long count(ToLongFunction<Summary> rows) {
        return files.stream().map(Reading::summary).mapToLong(rows).sum();
    }

    public String tally() {
        return String.format(
                Locale.ROOT,
                "%,d rows accepted, %,d skipped, %,d rejected",
                Math.max(0, count(Summary::accepted) - refused),
                count(Summary::skipped),
                count(Summary::rejected) + refused);
    }

    public int exitCode() {
        return count(Summary::rejected) + refused == 0 ? ExitCodes.DONE : ExitCodes.SOME_REJECTED;
    }

    @Override
    public void close() {
        files.forEach(Reading::close);
    }
}
