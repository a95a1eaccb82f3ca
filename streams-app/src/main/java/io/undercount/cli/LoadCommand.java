package io.undercount.cli;

import io.undercount.analysis.findings.Figures;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.Tally;
import io.undercount.connectors.UnreadableInputException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code undercount load}. */
@Command(name = "load", description = "Sends files to the service, and returns once Kafka has them.")
final class LoadCommand extends ClientCommand {
    @Option(names = "--wait", description = "Return only once the results reflect the input.")
    private boolean await;

    @Mixin
    private Inputs inputs = new Inputs();

    @Override
    public Integer call() {
        ServiceClient client = new ServiceClient(clientSettings());
        Uploader uploader = new Uploader(client);
        Tally tally;
        try {
            tally = inputs.read(ReportSink.of(uploader::add, row -> {}), this);
        } catch (UnreadableInputException e) {
            uploader.flush();
            if (uploader.sent() > 0) {
                tell("The " + Figures.words((double) uploader.sent()) + " rows before this error were loaded.");
            }
            throw e;
        }
        uploader.flush();
        if (await) {
            client.awaitResults();
        }
        uploader.refusals().forEach(this::tell);
        long refused = uploader.refused();
        tell(String.format(
                Locale.ROOT,
                "%,d rows accepted, %,d rejected",
                tally.accepted() - refused,
                tally.rejected() + refused));
        return refused > 0 ? Main.SOME_REJECTED : Inputs.exitCode(tally);
    }
}
