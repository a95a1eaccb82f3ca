package io.undercount.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.api.Listening;
import io.undercount.cli.Service;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.ServiceSettings;
import io.undercount.cli.internal.Subcommand;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.demo.SimulatedSpread;
import io.undercount.demo.internal.SimulatedDelta;
import io.undercount.embedded.Ports;
import io.undercount.output.Format;
import io.undercount.settings.Settings;
import io.undercount.topology.Cluster;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code undercount demo}. */
@Command(name = "demo", description = "Streams a simulated epidemic through the embedded service, beside its truth.")
public final class DemoCommand extends Subcommand {
    @Option(names = "--exit", description = "Stop at the end, rather than go on serving.")
    private boolean exit;

    @Option(names = "--port", paramLabel = "PORT", description = "The HTTP port (8080 if it is free, or else any).")
    private @Nullable Integer port;

    @Override
    public Integer call() throws IOException {
        Settings asked = settings(Map.of());
        if (asked.family(Cluster.KAFKA).containsKey(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG)) {
            throw badCall("the demo never sends its made-up data to a real cluster; unset kafka.bootstrap.servers");
        }
        Path folder = Files.createTempDirectory("undercount-demo");
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        SimulatedSpread spread = new SimulatedSpread(today.minusDays(1), 1);
        Path scenario = Files.writeString(Files.createTempFile("undercount-demo", ".yml"), spread.scenario());
        scenario.toFile().deleteOnExit();
        int usualPort = asked.get(Listening.PORT);
        Service service = new Service(settings(Map.of(
                ServiceSettings.DATA_DIR.key(),
                folder.toString(),
                ServiceSettings.KAFKA_PORT.key(),
                "0",
                ModelAnalysis.SCENARIO.key() + ".port",
                scenario.toString(),
                AscertainmentParameters.FATALITY.key() + "." + SimulatedDelta.REGION,
                String.valueOf(SimulatedDelta.FATALITY),
                Listening.PORT.key(),
                String.valueOf(requireNonNullElse(port, !exit && Ports.isFree(usualPort) ? usualPort : 0)))));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> clearAway(service, folder), "shutdown"));

        tell("Starting Kafka, a schema registry and the service.");
        URI address = service.start().http();
        Consumer<String> narrator = format == Format.TABLE ? this::print : this::tell;
        Connection connection = new Connection(settings(Map.of(Connection.SERVER.key(), address.toString())));
        new DemoStory(new ServiceClient(connection), narrator, today, spread).run(format, out());
        if (exit) {
            return ExitCodes.DONE;
        }
        tell("The dashboard is at " + address + "/ until Ctrl-C. Or try: undercount query alerts --server " + address);
        throw service.awaitFailure();
    }

    private void print(String line) {
        out().println(line);
        out().flush();
    }

    private void clearAway(Service service, Path folder) {
        service.close();
        try {
            Utils.delete(folder.toFile());
        } catch (IOException e) {
            tell("Cannot delete " + folder);
        }
    }
}
