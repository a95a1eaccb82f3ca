package io.undercount.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrySerdeTest {
    private static final String TOPIC = "undercount.in.sari";
    private static final SariReport REPORT =
            new SariReport("SP", 2020, 11, Measure.cases, 3L, null, Calendar.epi, null, null);

    private MockRegistry registry;

    @BeforeEach
    void start() throws IOException {
        registry = new MockRegistry(null);
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private Serde<IndexedRecord> serde(String... more) {
        Map<String, String> config =
                new HashMap<>(Map.of("schema.registry.url", registry.url(), "retries.wait.ms", "1"));
        for (int i = 0; i < more.length; i += 2) {
            config.put(more[i], more[i + 1]);
        }
        Serde<IndexedRecord> serde = new RegistrySerde<>();
        serde.configure(config, false);
        return serde;
    }

    private static IndexedRecord roundTrip(Serde<IndexedRecord> serde, IndexedRecord record) {
        return serde.deserializer().deserialize(TOPIC, serde.serializer().serialize(TOPIC, record));
    }

    @Test
    void writesConfluentsWireFormat() {
        // Magic, id 1, then by Avro's specification: "SP", 2020, 11, symbol 0, branch 1 with 3, and 13 zeros.
        assertThat(HexFormat.of().formatHex(serde().serializer().serialize(TOPIC, REPORT)))
                .isEqualTo("00" + "00000001" + "045350" + "c81f" + "16" + "00" + "0206" + "00".repeat(13));
    }

    @Test
    void asksTheRegistryOnceForEachSchema() {
        Serde<IndexedRecord> serde = serde();
        assertThat(List.of(roundTrip(serde, REPORT), roundTrip(serde, REPORT))).containsOnly(REPORT);
        assertThat(registry.requests)
                .containsExactly("POST /subjects/undercount.in.sari-value/versions", "GET /schemas/ids/1");
    }

    @Test
    void readsAWriterWithFewerFieldsAndOneMore() {
        Schema theirs = SchemaBuilder.record("io.undercount.avro.SariReport")
                .fields()
                .requiredString("hospital")
                .requiredString("region")
                .requiredInt("epi_year")
                .requiredInt("epi_week")
                .name("measure")
                .type(Measure.getClassSchema())
                .noDefault()
                .requiredInt("total")
                .endRecord();
        GenericRecord record = new GenericRecordBuilder(theirs)
                .set("hospital", "Central")
                .set("region", "SP")
                .set("epi_year", 2020)
                .set("epi_week", 11)
                .set("measure", new GenericData.EnumSymbol(Measure.getClassSchema(), "cases"))
                .set("total", 3)
                .build();
        assertThat(roundTrip(serde(), record)).isEqualTo(REPORT);
    }

    @Test
    void retriesAndThenCallsItAnOutage() {
        registry.failuresLeft.set(3);
        assertThat(roundTrip(serde(), REPORT)).isEqualTo(REPORT);
        registry.failuresLeft.set(4);
        assertThatThrownBy(() -> roundTrip(serde(), REPORT)).matches(TopicCodec::isOutage);
    }

    @Test
    void sendsBasicAuthAndNeverPrintsIt() {
        registry.authorization = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="; // The example of RFC 7617.
        assertThat(roundTrip(serde("basic.auth.user.info", "Aladdin:open sesame"), REPORT))
                .isEqualTo(REPORT);
        Serde<IndexedRecord> wrong = serde("schema.registry.url", registry.url().replace("//", "//me:secret@"));
        assertThatThrownBy(() -> roundTrip(wrong, REPORT))
                .matches(TopicCodec::isOutage)
                .hasMessageContaining("401")
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "7b7d, wire format",
        "000000006300, no schema with the id 99",
        "00000000010453, end before",
        "0000000001feffffff0f, end before",
        "0000000001045350c81f160002060000000000000000000000000000, left over"
    })
    void blamesBadBytesAndNotTheRegistry(String hex, String reason) {
        Serde<IndexedRecord> serde = serde();
        serde.serializer().serialize(TOPIC, REPORT);
        assertThatThrownBy(() ->
                        serde.deserializer().deserialize(TOPIC, HexFormat.of().parseHex(hex)))
                .hasMessageContaining(reason)
                .matches(failure -> !TopicCodec.isOutage(failure));
    }

    @Test
    void trustsOnlyTheConfiguredCertificate(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("registry.p12");
        List<String> keytool = new ArrayList<>(
                List.of(System.getProperty("java.home") + "/bin/keytool", "-keystore", store.toString()));
        keytool.addAll(
                List.of("-genkeypair -keyalg EC -storepass changeit -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(KeyStore.getInstance(store.toFile(), "changeit".toCharArray()), "changeit".toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        registry.close();
        registry = new MockRegistry(tls);

        assertThatThrownBy(() -> roundTrip(serde("max.retries", "0"), REPORT)).matches(TopicCodec::isOutage);
        Serde<IndexedRecord> trusting = serde(
                "schema.registry.ssl.truststore.location",
                store.toString(),
                "schema.registry.ssl.truststore.password",
                "changeit");
        assertThat(roundTrip(trusting, REPORT)).isEqualTo(REPORT);
    }

    private static byte[] underId(int id) {
        byte[] bare = AvroBinary.encode(REPORT);
        return ByteBuffer.allocate(5 + bare.length)
                .put((byte) 0)
                .putInt(id)
                .put(bare)
                .array();
    }

    private static String route(int id) {
        return "/schemas/ids/" + id + "?subject=" + TOPIC + "-value";
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 403})
    void blamesTheRecordForARefusedIdOnlyWhileOurOwnAreGiven(int status) {
        registry.answers.put(route(7), status);
        assertThatThrownBy(() -> serde().deserializer().deserialize(TOPIC, underId(7)))
                .hasMessageContaining("refuses to give schema 7")
                .matches(failure -> !TopicCodec.isOutage(failure));

        registry.answers.put(route(2), status);
        assertThatThrownBy(() -> serde().deserializer().deserialize(TOPIC, underId(7)))
                .matches(TopicCodec::isOutage);
    }

    @Test
    void waitsForARefusedSchemaOfAResultTopic() {
        registry.answers.put("/schemas/ids/7?subject=undercount.alerts-value", 403);
        assertThatThrownBy(() -> serde().deserializer().deserialize("undercount.alerts", underId(7)))
                .matches(TopicCodec::isOutage);
    }

    @Test
    void findsAnIdInItsSubjectsContextWithTheTypesThatItRefersTo() {
        String measure = Measure.getClassSchema().toString();
        String whole = REPORT.getSchema().toString();
        String referring = whole.replaceFirst("\\{\"type\":\"enum\",\"name\":\"Measure\".*?]}", "\"Measure\"");
        assertThat(referring).isNotEqualTo(whole);
        registry.answers.put("/schemas/ids/7", Map.of("schema", "\"string\""));
        registry.answers.put(
                route(7),
                Map.of(
                        "schema",
                        referring,
                        "references",
                        List.of(Map.of("name", "io.undercount.avro.Measure", "subject", "measure", "version", 2))));
        registry.answers.put("/subjects/measure/versions/2?deleted=true", Map.of("schema", measure));

        assertThat(serde().deserializer().deserialize(TOPIC, underId(7))).isEqualTo(REPORT);
    }

    @Test
    void readsARecordWhoseHeaderNamesItsSchema() {
        registry.answers.put(
                "/schemas/guids/00112233-4455-6677-8899-aabbccddeeff",
                Map.of("schema", REPORT.getSchema().toString()));
        Headers headers = new RecordHeaders()
                .add("__value_schema_id", HexFormat.of().parseHex("01" + "00112233445566778899aabbccddeeff"));

        try (TopicCodec codec = new TopicCodec(RegistrySerde.class, Map.of("schema.registry.url", registry.url()))) {
            assertThat(codec.decode(Catalogue.SARI, headers, AvroBinary.encode(REPORT)))
                    .isEqualTo(REPORT);
        }
    }

    @Test
    void sendsAFixedBearerTokenAndRefusesOtherSources() {
        registry.authorization = "Bearer mF_9.B5f-4.1JqM"; // The example of RFC 6750.
        assertThat(roundTrip(serde("bearer.auth.token", "mF_9.B5f-4.1JqM"), REPORT))
                .isEqualTo(REPORT);
        assertThatThrownBy(() -> serde("bearer.auth.credentials.source", "OAUTHBEARER"))
                .hasMessageContaining("STATIC_TOKEN");
    }

    @Test
    void tellsAnotherSerdeToLeaveOutJavasHints() {
        try (TopicCodec codec = new TopicCodec(EchoingSerde.class, Map.of())) {
            assertThat(codec.encode(Catalogue.SARI, REPORT)).asString().isEqualTo("true");
        }
    }

    /** Writes the property by which Confluent's serde strips the hints. */
    public static final class EchoingSerde implements Serde<Object> {
        private Object strips;

        @Override
        public void configure(Map<String, ?> properties, boolean isKey) {
            strips = properties.get("avro.remove.java.properties");
        }

        @Override
        public Serializer<Object> serializer() {
            return (topic, value) -> String.valueOf(strips).getBytes(UTF_8);
        }

        @Override
        public Deserializer<Object> deserializer() {
            return (topic, bytes) -> bytes;
        }
    }
}
