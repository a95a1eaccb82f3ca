package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.topology.Cluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A cluster of three processes, with three replicas, SASL over TLS, and only the rights that the manual lists. */
final class ThreeBrokers implements AutoCloseable {
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"%<s-secret\"";
    private static final Pattern RIGHTS = Pattern.compile("(?m)^\\| (Topic|Group|TransactionalId) \\| `(\\w+)` \\|");

    private final Path folder = Scratch.folder();
    private final Path keys = folder.resolve("keys.p12");
    private final String clusterId = Uuid.randomUuid().toString();
    private final int[] ports = IntStream.generate(ReservedPorts::next).limit(6).toArray();
    private final Program[] nodes = new Program[3];

    ThreeBrokers() {
        Program.start(Stream.concat(
                                Stream.of(Program.JAVA.replaceAll("java$", "keytool"), "-keystore", keys),
                                Stream.of(
                                        "-genkeypair -keyalg EC -storepass changeit -dname CN=broker -ext san=ip:127.0.0.1"
                                                .split(" ")))
                        .toArray())
                .end()
                .succeeded();
        IntStream.range(0, nodes.length).forEach(this::launch);
        IntStream.range(0, nodes.length).forEach(this::awaitStart);
        List<AclBinding> rights = RIGHTS.matcher(Scratch.read(Needs.ROOT.resolve("docs/cluster.md")))
                .results()
                .map(row -> new AclBinding(
                        new ResourcePattern(
                                ResourceType.fromString(words(row.group(1))), "undercount", PatternType.PREFIXED),
                        new AccessControlEntry(
                                "User:service",
                                "*",
                                AclOperation.fromString(words(row.group(2))),
                                AclPermissionType.ALLOW)))
                .toList();
        assertThat(rights).isNotEmpty();
        try (Admin admin = Admin.create(new HashMap<>(client("admin")))) {
            Cluster.answer(admin.createAcls(rights).all(), "grant the rights");
        }
    }

    private static String words(String camelCase) {
        return camelCase.replaceAll("(?<=.)(?=[A-Z])", "_");
    }

    /** The properties of a client that logs in as admin or as service. */
    Map<String, String> client(String user) {
        return Map.of(
                "bootstrap.servers",
                IntStream.range(0, nodes.length)
                        .mapToObj(node -> "127.0.0.1:" + ports[node])
                        .collect(Collectors.joining(",")),
                "security.protocol",
                "SASL_SSL",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN.formatted(user) + ";",
                "ssl.truststore.location",
                keys.toString(),
                "ssl.truststore.password",
                "changeit");
    }

    private void launch(int node) {
        Path properties = Scratch.file("server.properties", """
            process.roles=broker,controller
            node.id=%d
            log.dirs=%s
            listeners=CLIENTS://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
            controller.quorum.voters=0@127.0.0.1:%d,1@127.0.0.1:%d,2@127.0.0.1:%d
            listener.security.protocol.map=CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT
            inter.broker.listener.name=CLIENTS
            controller.listener.names=CONTROLLER
            sasl.enabled.mechanisms=PLAIN
            sasl.mechanism.inter.broker.protocol=PLAIN
            listener.name.clients.plain.sasl.jaas.config=%s user_admin="admin-secret" user_service="service-secret";
            ssl.keystore.location=%s
            ssl.truststore.location=%<s
            ssl.keystore.password=changeit
            ssl.truststore.password=changeit
            authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
            super.users=User:admin;User:ANONYMOUS
            auto.create.topics.enable=false
            min.insync.replicas=2
            offsets.topic.num.partitions=3
            transaction.state.log.num.partitions=3
            group.initial.rebalance.delay.ms=0
            log.cleaner.dedupe.buffer.size=4194304
            broker.session.timeout.ms=5000
            broker.heartbeat.interval.ms=500
            """.formatted(
                        node,
                        folder.resolve("node" + node),
                        ports[node],
                        ports[3 + node],
                        ports[3],
                        ports[4],
                        ports[5],
                        LOGIN.formatted("admin"),
                        keys));
        nodes[node] = Program.start(
                Program.JAVA,
                "-Xmx512m",
                "-XX:SharedArchiveFile=" + ClassArchive.made(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                Broker.CLASSES,
                Node.class.getName(),
                properties,
                clusterId);
    }

    private void awaitStart(int node) {
        nodes[node].awaitThat(() -> nodes[node].out().contains("started"));
    }

    void start(int node) {
        launch(node);
        awaitStart(node);
    }

    void kill(int node) {
        nodes[node].kill();
    }

    void stop(int node) {
        nodes[node].close();
    }

    @Override
    public void close() {
        Stream.of(nodes).forEach(Program::kill);
    }

    /** A node's process. It takes its properties and the cluster's id. */
    static final class Node {
        public static void main(String[] args) throws Exception {
            Properties properties = Utils.loadProps(args[0]);
            String logs = properties.getProperty("log.dirs");
            if (!Files.exists(Path.of(logs))) {
                new Formatter()
                        .setPrintStream(System.out)
                        .setNodeId(Integer.parseInt(properties.getProperty("node.id")))
                        .setClusterId(args[1])
                        .setDirectories(List.of(logs))
                        .setMetadataLogDirectory(logs)
                        .setControllerListenerName("CONTROLLER")
                        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                        .run();
            }
            KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
            Runtime.getRuntime().addShutdownHook(new Thread(server::shutdown));
            server.startup();
            System.out.println("started");
        }
    }
}
