package io.undercount.it;

import io.undercount.embedded.EmbeddedBroker;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** A Kafka broker apart from the service: in a container where Docker answers, and else in a process of its own. */
final class Broker implements AutoCloseable {
    /** The archive serves only a class path that starts with the product's. */
    static final String CLASSES = Program.INSTALLED + "/lib/*" + File.pathSeparator
            + Needs.ROOT.resolve("integration-tests/target/test-classes");

    final Path folder = Scratch.folder().resolve("kafka");
    private final int port = ReservedPorts.next();
    private final List<String> properties;
    private KafkaContainer container;
    private Program program;

    private Broker(List<String> properties) {
        this.properties = properties;
    }

    static Broker any() {
        if (!DockerClientFactory.instance().isDockerAvailable()) {
            return process();
        }
        Broker broker = new Broker(List.of());
        broker.container = new KafkaContainer("apache/kafka:4.1.0");
        broker.container.start();
        return broker;
    }

    /** For tests that kill the broker, or set its properties as {@code key=value}. */
    static Broker process(String... properties) {
        Broker broker = new Broker(List.of(properties));
        broker.start();
        return broker;
    }

    void start() {

        Stream<Object> java = Stream.of(
                Program.JAVA,
                "-Xmx1g",
                "-XX:SharedArchiveFile=" + ClassArchive.made(),
                "-XX:TieredStopAtLevel=" + Integer.getInteger("undercount.broker-tier", 1),
                "-cp",
                CLASSES,
                Child.class.getName(),
                folder,
                port);
        program = Program.start(Stream.concat(java, properties.stream()).toArray());
        program.awaitThat(() -> program.out().contains("started"));
    }

    String address() {
        return container != null ? container.getBootstrapServers() : "127.0.0.1:" + port;
    }

    @Override
    public void close() {
        if (container != null) {
            container.stop();
        } else {
            program.kill();
        }
    }

    /** The broker's process. */
    static final class Child {
        public static void main(String[] args) {
            Map<String, String> properties = Stream.of(args)
                    .skip(2)
                    .map(text -> text.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
            new EmbeddedBroker(Path.of(args[0]), Integer.parseInt(args[1]), properties);
            System.out.println("started");
        }
    }
}
