package io.undercount.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.undercount.schemas.serde.RegistryConfig.Endpoint;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** The part of Confluent's registry REST API that a serde needs. It caches nothing, and is safe for many threads. */
public final class RegistryClient {
    public static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

    private static final int SCHEMA_NOT_FOUND = 40403;
    private static final long LONGEST_WAIT_MS = 20_000;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final RegistryConfig config;
    private final List<Endpoint> endpoints;
    private final @Nullable SSLSocketFactory sockets;

    public RegistryClient(RegistryConfig config) {
        this.config = config;
        this.endpoints = config.endpoints();
        this.sockets = config.sockets();
    }

    /** The schema's id under a subject. It is registered first, unless {@code auto.register.schemas} is off. */
    public int idOf(String subject, Schema schema) {
        boolean register = config.getBoolean(RegistryConfig.AUTO_REGISTER);
        String path = "/subjects/" + URLEncoder.encode(subject, UTF_8) + (register ? "/versions" : "");
        Answer answer = ask(path, JSON.createObjectNode().put("schema", withoutJavaHints(schema)));
        if (answer.status() == 200 && answer.body().path("id").isInt()) {
            return answer.body().path("id").intValue();
        }
        if (answer.body().has("error_code")) {
            throw new SerializationException("the schema registry " + (register ? "refused" : "does not have")
                    + " the schema of " + subject + ": " + answer);
        }
        throw answer.unavailable();
    }

    /**
     * The schema with this id.
     *
     * @throws SerializationException if the registry says that there is no such Avro schema
     * @throws RegistryUnavailableException if it says neither yes nor no
     */
    public Schema schemaOf(int id) {
        Answer answer = ask("/schemas/ids/" + id, null);
        if (answer.status() == 404 && answer.body().path("error_code").asInt() == SCHEMA_NOT_FOUND) {
            throw new SerializationException("the registry has no schema with the id " + id);
        }
        if (answer.status() != 200 || !answer.body().path("schema").isTextual()) {
            throw answer.unavailable();
        }
        try {
            return new Schema.Parser()
                    .setValidateDefaults(false)
                    .parse(answer.body().path("schema").asText());
        } catch (RuntimeException e) {
            throw new SerializationException(
                    "schema " + id + " is not a self-contained Avro schema: " + e.getMessage());
        }
    }

    /** Other languages' clients should not have to know how Java holds its strings. */
    private static String withoutJavaHints(Schema schema) {
        return schema.toString()
                .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
                .replace(",\"avro.java.string\":\"String\"", "");
    }

    private Answer ask(String path, @Nullable JsonNode request) {
        RegistryUnavailableException failure = null;
        for (int attempt = 0; attempt <= config.getInt(RegistryConfig.MAX_RETRIES); attempt++) {
            if (attempt > 0) {
                pause((long) config.getInt(RegistryConfig.RETRY_WAIT_MS) << (attempt - 1));
            }
            for (Endpoint endpoint : endpoints) {
                try {
                    Answer answer = exchange(endpoint, path, request);
                    if (answer.status() == 401 || answer.status() == 403) {
                        throw answer.unavailable();
                    }
                    if (answer.status() < 500 && answer.status() != 408 && answer.status() != 429) {
                        return answer;
                    }
                    failure = answer.unavailable();
                } catch (IOException e) {
                    failure = new RegistryUnavailableException(
                            "cannot reach the schema registry at " + endpoint + ": " + e.getMessage());
                }
            }
        }
        throw requireNonNull(failure);
    }

    private Answer exchange(Endpoint endpoint, String path, @Nullable JsonNode request) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(endpoint.base() + path).toURL().openConnection();
        if (sockets != null && connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(sockets);
        }
        connection.setConnectTimeout(config.getInt(RegistryConfig.CONNECT_TIMEOUT_MS));
        connection.setReadTimeout(config.getInt(RegistryConfig.READ_TIMEOUT_MS));
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
        if (endpoint.authorization() != null) {
            connection.setRequestProperty("Authorization", endpoint.authorization());
        }
        if (request != null) {
            connection.setRequestProperty("Content-Type", MEDIA_TYPE);
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                JSON.writeValue(out, request);
            }
        }
        int status = connection.getResponseCode();
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Answer(endpoint, status, in == null ? MissingNode.getInstance() : JSON.readTree(in));
        } catch (JsonProcessingException notJson) {
            return new Answer(endpoint, status, MissingNode.getInstance());
        }
    }

    private static void pause(long millis) {
        try {
            Thread.sleep(Math.min(millis, LONGEST_WAIT_MS));
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private record Answer(Endpoint endpoint, int status, JsonNode body) {
        RegistryUnavailableException unavailable() {
            return new RegistryUnavailableException("the schema registry at " + endpoint + " answered " + this);
        }

        @Override
        public String toString() {
            return ("HTTP " + status + " " + body.path("message").asText()).strip();
        }
    }
}
