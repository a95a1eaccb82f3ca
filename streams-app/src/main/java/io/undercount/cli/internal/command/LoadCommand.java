package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.api.internal.loads.LoadWriter;
import io.undercount.api.internal.loads.Submission;
import io.undercount.cli.internal.Progress;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.cli.internal.input.Readings;
import io.undercount.connectors.ReportSink;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code undercount load}. */
@Command(name = "load", description = "Sends files to the service, each as one load, and prints their receipts.")
public final class LoadCommand extends ClientCommand {
    @Option(names = "--wait", description = "Return only once the results reflect the input.")
    private boolean await;

    @Option(names = "--dry-run", description = "Show what was recognised, and send nothing.")
    private boolean dryRun;

    @Option(names = "--preview", description = "Show the receipt that it would get, and change nothing.")
    private boolean preview;

    @Option(
            names = "--keep-plan",
            description = "Have the service read later files with the same header in the same way.")
    private boolean keepPlan;

    @Option(
            names = "--kept-plan",
            arity = "1",
            paramLabel = "true|false",
            description = "Whether to read by a plan that the service has kept (true).")
    private boolean usePlans = true;

    @Option(
            names = "--idempotency-key",
            paramLabel = "TEXT",
            description = "A name for this load. Run again with it, the command loads nothing more.")
    private @Nullable String key;

    @Mixin
    private Inputs inputs = new Inputs();

    @Override
    public Integer call() {
        ServiceClient client = new ServiceClient(new Connection(clientSettings()));
        if (key != null && !key.matches("[!-~]{1,180}")) {
            throw badCall("--idempotency-key has 1 to 180 characters of ASCII, and no space");
        }
        inputs.readBy(() -> usePlans ? client.keptPlans(dryRun) : List.of());
        try (Readings readings = inputs.readForLoading(this)) {
            readings.keepPlans(keepPlan);
            return dryRun ? show(readings) : send(readings, client);
        }
    }

    private int show(Readings readings) {
        readings.replay(ReportSink.of(report -> {}, row -> {}));
        List<ObjectNode> files = readings.summaries();
        if (format == Format.TABLE) {
            files.forEach(file -> file.properties().stream()
                    .filter(field -> !Rows.text(field.getValue()).isEmpty())
                    .forEach(field ->
                            out().printf("%-9s %s%n", field.getKey(), Rows.printable(Rows.text(field.getValue())))));
        } else {
            format.write(files.get(0).propertyStream().map(Map.Entry::getKey).toList(), files.iterator(), out());
        }
        out().flush();
        tell("Nothing was sent: " + readings.tally());
        return readings.exitCode();
    }

    private int send(Readings readings, ServiceClient client) {
        List<ObjectNode> receipts = new ArrayList<>();
        try {
            readings.forEach(file -> receipts.add(send(
                    file,
                    client,
                    key == null
                            ? UUID.randomUUID().toString()
                            : key + (receipts.isEmpty() ? "" : "-" + (receipts.size() + 1)))));
        } finally {
            // The files before one that fails are in force, and their ids are what undoes them.
            if (!receipts.isEmpty()) {
                new ReceiptPrinter(this).print(receipts);
            }
        }
        if (await && !preview) {
            client.awaitResults(receipts.stream()
                    .anyMatch(receipt -> receipt.path("feed").asText().matches("cases|travel")));
        }
        readings.rejectedInAll(receipts.stream()
                .mapToLong(receipt -> receipt.path("rejected").asLong())
                .sum());
        tell((preview ? "Nothing was changed: " : "") + readings.tally());
        return readings.exitCode();
    }

    private ObjectNode send(Submission file, ServiceClient client, String name) {
        try (LoadWriter rows = new LoadWriter(file.source(), file.sha256(), file.datedAt())) {
            rows.describe(file.details());
            Set<String> told = new HashSet<>();
            file.rows().accept(ReportSink.of(rows::accept, row -> {
                rows.reject(row);
                told.add(row.getPlace());
            }));
            ObjectNode receipt = Progress.of(this, "Sending " + file.source(), () -> client.load(rows, preview, name));
            receipt.remove("rejects")
                    .valueStream()
                    .filter(row -> !told.contains(row.path("place").asText()))
                    .forEach(row -> tell(row.path("place").asText() + ": "
                            + row.path("reason").asText()));
            return receipt;
        }
    }
}
