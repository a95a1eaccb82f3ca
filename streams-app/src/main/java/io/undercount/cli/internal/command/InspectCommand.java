package io.undercount.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.Subcommand;
import io.undercount.cli.internal.input.Input;
import io.undercount.cli.internal.input.ReadFlags;
import io.undercount.connectors.Document;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.LikelyFeed;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code undercount inspect}. */
@Command(
        name = "inspect",
        description = {
            "Shows how a file would be read, and its first reports. It needs no service.",
            "With --mapping FILE, where there is no such file yet, it writes the options there."
        })
public final class InspectCommand extends Subcommand {
    private static final int ROWS_SHOWN = 10;

    @Parameters(paramLabel = "FILE", description = "A path, a URL or -.")
    private String source = "";

    @Option(
            names = "--feed",
            paramLabel = "FEED",
            description = "sari, cases, hcw, signals or travel. Without it, the one that fits.")
    private @Nullable Feed feed;

    @Mixin
    private ReadFlags flags = new ReadFlags();

    private record Attempt(Feed feed, Reading reading) {}

    @Override
    public Integer call() {
        Optional<Path> mapping = flags.takeAbsentMapping();
        Input input = new Input(requireNonNullElse(feed, Feed.SARI), source);
        input.checkExists();
        try (Document document = input.open()) {
            Attempt found = feed == null ? guess(document) : attempt(document, feed);
            try (Reading reading = found.reading()) {
                show(found.feed(), reading);
                Map<String, String> options = new TreeMap<>(reading.summary().mapping());
                options.putAll(flags.optionsFor(found.feed()).offered());
                mapping.ifPresent(file -> {
                    write(file, textOf(options, file));
                    tell("Wrote " + file + ".");
                });
                tell("To load it: undercount load --" + found.feed() + " FILE"
                        + mapping.map(file -> " --mapping " + file).orElse(", with the same options"));
                return reading.summary().rejected() == 0 ? ExitCodes.DONE : ExitCodes.SOME_REJECTED;
            }
        }
    }

    private Attempt attempt(Document document, Feed its) {
        return new Attempt(its, ReportReader.read(document, its, flags.optionsFor(its), Instant.now()));
    }

    /** Its advice names the feed, since the options that it gives could make another seem likelier. */
    private Attempt guess(Document document) {
        Feed likely = LikelyFeed.of(document, flags.optionsFor(Feed.CASES));
        try {
            return attempt(document, likely);
        } catch (Question question) {
            List<Remark> doubts = new ArrayList<>(question.doubts());
            doubts.set(
                    0,
                    doubts.get(0)
                            .with(doubts.get(0).choices().stream()
                                    .<Map<String, String>>map(choice -> {
                                        Map<String, String> named = new HashMap<>(choice);
                                        named.put("feed", likely.toString());
                                        return named;
                                    })
                                    .toList()));
            throw question.with(doubts);
        }
    }

    private void show(Feed its, Reading reading) {
        List<ObjectNode> rows = new ArrayList<>();
        AtomicInteger rejects = new AtomicInteger();
        reading.replay(ReportSink.of(
                report -> {
                    if (rows.size() < ROWS_SHOWN) {
                        rows.add(Rows.of(report.value()).without("stated"));
                    }
                },
                row -> {
                    if (rejects.getAndIncrement() < ROWS_SHOWN) {
                        tell(row.getPlace() + ": " + row.getReason());
                    }
                }));
        ObjectNode summary = Rows.JSON
                .createObjectNode()
                .put("feed", its.toString())
                .setAll(reading.summary().toJson());
        if (format == Format.JSON) {
            summary.set("mapping", Rows.JSON.valueToTree(reading.summary().mapping()));
            format.write(
                    List.of(),
                    List.of(summary.<ObjectNode>set("first_reports", Rows.JSON.valueToTree(rows)))
                            .iterator(),
                    out());
            return;
        }
        Consumer<String> line = format == Format.TABLE ? text -> out().println(Rows.printable(text)) : this::tell;
        summary.<ObjectNode>without("notes").properties().stream()
                .filter(field -> !Rows.text(field.getValue()).isEmpty())
                .forEach(field -> line.accept("%-9s %s".formatted(field.getKey(), Rows.text(field.getValue()))));
        reading.summary().notes().forEach(note -> line.accept("note      " + note));
        line.accept("");
        format.write(
                rows.stream()
                        .flatMap(row -> row.propertyStream()
                                .filter(cell -> !Rows.text(cell.getValue()).matches("|\\{}"))
                                .map(Map.Entry::getKey))
                        .distinct()
                        .toList(),
                rows.iterator(),
                out());
    }

    /** JSON is YAML too. */
    private static String textOf(Map<String, String> options, Path file) {
        if (file.toString().matches("(?is).*\\.(ya?ml|json)")) {
            return Rows.JSON.valueToTree(options).toPrettyString() + "\n";
        }
        return options.entrySet().stream()
                .map(option -> escaped(option.getKey()).replaceAll("[ :=#!]", "\\\\$0") + " = "
                        + escaped(option.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
    }
}
