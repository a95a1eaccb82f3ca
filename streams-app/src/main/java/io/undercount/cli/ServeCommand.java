package io.undercount.cli;

import io.undercount.api.HttpHost;
import io.undercount.schemas.serde.RegistryConfig;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code undercount serve}. */
@Command(
        name = "serve",
        description = "Runs the service, with its own broker and registry unless it is given those of a cluster.")
final class ServeCommand extends Subcommand {
    @Option(names = "--data-dir", paramLabel = "FOLDER", description = "Where data are kept (./undercount-data).")
    private @Nullable Path dataDir;

    @Option(names = "--port", paramLabel = "PORT", description = "The HTTP port (8080).")
    private @Nullable Integer port;

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "The embedded broker's port (9092).")
    private @Nullable Integer kafkaPort;

    @Option(names = "--bootstrap-servers", paramLabel = "HOST:PORT", description = "Your own Kafka cluster.")
    private @Nullable String bootstrapServers;

    @Option(names = "--schema-registry", paramLabel = "URL", description = "That cluster's schema registry.")
    private @Nullable String schemaRegistry;

    @Override
    public Integer call() {
        Map<String, String> flags = new HashMap<>();
        flag(flags, Service.DATA_DIR.key(), dataDir);
        flag(flags, HttpHost.PORT.key(), port);
        flag(flags, Service.KAFKA_PORT.key(), kafkaPort);
        flag(flags, "kafka.bootstrap.servers", bootstrapServers);
        flag(flags, "kafka." + RegistryConfig.URL, schemaRegistry);
        try (Service service = new Service(settings(flags))) {
            Runtime.getRuntime().addShutdownHook(new Thread(service::close, "shutdown"));
            Service.Addresses addresses = service.start();
            tell("Undercount is ready at " + addresses.http() + ", with Kafka at " + addresses.kafka());
            throw service.awaitFailure();
        }
    }
}
