package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.Alert;
import io.undercount.topology.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class OwnClusterIT {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    private static Program registry;
    private static String registryUrl;

    private static String registry() {
        if (registry == null) {
            Path jar = Needs.tool("registry/apicurio-registry-app-2.3.1.Final-runner.jar");
            int port = ReservedPorts.next();
            registry = Program.start(
                    Program.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-Dquarkus.http.host=127.0.0.1",
                    "-Dquarkus.http.port=" + port,
                    "-jar",
                    jar);
            registry.awaitThat(() -> registry.out().contains("Listening on"));
            registryUrl = "http://127.0.0.1:" + port + "/apis/ccompat/v6";
        }
        return registryUrl;
    }

    @AfterAll
    static void stopRegistry() {
        if (registry != null) {
            registry.kill();
        }
    }

    @Test
    void runsOnASeparateBrokerAndARealRegistryAndMendsRetention() throws Exception {
        String registry = registry();
        try (Broker broker = Broker.any();
                Cluster cluster = Topical.cluster(broker.address(), registry);
                Admin admin = cluster.admin()) {
            admin.createTopics(List.of(new NewTopic("undercount.in.sari", 9, (short) 1)))
                    .all()
                    .get();
            try (Served service = new Served(
                    "--bootstrap-servers",
                    broker.address(),
                    "--schema-registry",
                    registry,
                    "--set",
                    Outbreak.RUPTURE)) {
                service.load("--sari", Outbreak.file("A"));
                service.assertEqualsAnalyze("--sari", Outbreak.file("A"), "--set", Outbreak.RUPTURE);
                assertThat(Topical.alerts(cluster))
                        .extracting(Alert::getAlertId)
                        .contains("SARI_UNDER_REPORTING/A/cases/2020-W11");
                assertThat(service.get("/registry/subjects").statusCode()).isEqualTo(404);
                assertThat(service.dataDir.resolve("kafka")).doesNotExist();
            }
            ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, "undercount.in.sari");
            assertThat(admin.describeConfigs(List.of(topic))
                            .all()
                            .get()
                            .get(topic)
                            .get("retention.ms")
                            .value())
                    .isEqualTo("-1");
        }
    }

    @Test
    void passesSaslSettingsToEveryClient() {
        String registry = registry();
        try (Broker broker = Broker.process(
                "listener.security.protocol.map=CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms=PLAIN",
                "sasl.mechanism.inter.broker.protocol=PLAIN",
                "listener.name.clients.plain.sasl.jaas.config=" + LOGIN
                        + "username=\"me\" password=\"right\" user_me=\"right\";")) {
            Function<String, Path> config = password -> Scratch.file(
                    "cluster.properties",
                    List.of(
                            "kafka.bootstrap.servers=" + broker.address(),
                            "kafka.schema.registry.url=" + registry,
                            "kafka.security.protocol=SASL_PLAINTEXT",
                            "kafka.sasl.mechanism=PLAIN",
                            "kafka.sasl.jaas.config=" + LOGIN + "username=\"me\" password=\"" + password + "\";"));
            try (Served service = new Served("--config", config.apply("right"))) {
                service.load("--sari", Outbreak.file("A"));
                assertThat(service.query("sari-weeks")).hasSize(326);
            }
            Program.Ended refused = Program.undercount("serve", "--port", 0, "--config", config.apply("mistaken"))
                    .end();
            assertThat(refused.code()).isEqualTo(1);
            assertThat(refused.err()).contains("Authentication failed").doesNotContain("mistaken");
        }
    }

    @Test
    void saysInOneLineThatTheBrokerIsUnreachable() {
        String nowhere = "127.0.0.1:" + ReservedPorts.next();
        Program.Ended ended = Program.undercount(
                        "serve",
                        "--port",
                        0,
                        "--bootstrap-servers",
                        nowhere,
                        "--schema-registry",
                        "http://" + nowhere,
                        "--set",
                        "connect-seconds=1")
                .end();
        assertThat(ended.code()).isEqualTo(1);
        assertThat(ended.err().lines())
                .containsExactly("undercount: cannot reach Kafka at " + nowhere + ": no answer in 1 s");
    }
}
