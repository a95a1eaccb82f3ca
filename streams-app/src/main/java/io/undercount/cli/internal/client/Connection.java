package io.undercount.cli.internal.client;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.api.access.Access;
import io.undercount.output.Rows;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The way to a service, with the credentials for it. */
public final class Connection {
    public static final Setting<URI> SERVER =
            Setting.of("server", "http://127.0.0.1:8080", Connection::url, "The service that load and query talk to.");
    public static final Setting<String> TOKEN =
            Setting.text("token", "", "An API key or JWT for it, in place of 'undercount login'.");
    public static final Setting<Path> TRUST =
            Setting.of("trust", "", Path::of, "A PEM file of the certificates to trust for it.");

    private final URI server;
    private final @Nullable String token;
    private final HttpClient http;

    /** No answer has come. */
    static final class Unreachable extends ServiceException {
        private static final long serialVersionUID = 1L;

        /** Whether the service may have had the request. */
        final boolean sent;

        Unreachable(boolean sent, String message) {
            super(message);
            this.sent = sent;
        }
    }

    public Connection(Settings settings) {
        this(
                settings,
                settings.find(TOKEN)
                        .or(() -> new Logins().of(settings.get(SERVER)))
                        .orElse(null));
    }

    public Connection(Settings settings, @Nullable String token) {
        if (token != null && !Access.isToken(token)) {
            throw new BadSettingException("the key or token is empty, or has characters that none has");
        }
        this.token = token;
        server = settings.get(SERVER);
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10));
        settings.find(TRUST).map(Connection::trusting).ifPresent(builder::sslContext);
        http = builder.build();
    }

    private static URI url(String text) {
        if (text.contains("@")) {
            throw new IllegalArgumentException(
                    "credentials go in 'undercount login' or UNDERCOUNT_TOKEN, not in the URL");
        }
        URI url = URI.create((text.contains("://") ? text : "http://" + text).replaceAll("/+$", ""));
        if (url.getHost() == null || !url.getScheme().matches("https?")) {
            throw new IllegalArgumentException("'" + text + "' is not a URL such as http://127.0.0.1:8080");
        }
        return url;
    }

    private static SSLContext trusting(Path certificates) {
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef()
                    .withClientSslSupport()
                    .parse(Map.of(
                            SslConfigs.SSL_TRUSTSTORE_TYPE_CONFIG,
                            "PEM",
                            SslConfigs.SSL_TRUSTSTORE_LOCATION_CONFIG,
                            certificates.toString())));
            return factory.sslContext();
        } catch (KafkaException e) {
            throw new BadSettingException(TRUST.key() + ": " + certificates + " is no PEM file of certificates");
        }
    }

    public HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(server + path)).timeout(Duration.ofMinutes(5));
        return token == null ? request : request.header("Authorization", "Bearer " + token);
    }

    public <T> HttpResponse<T> exchange(HttpRequest request, HttpResponse.BodyHandler<T> body) {
        try {
            return http.send(request, body);
        } catch (ConnectException e) {
            throw new Unreachable(
                    false, "nothing answers at " + server + "; start 'undercount serve', or give --server");
        } catch (SSLException e) {
            throw new ServiceException(
                    "no TLS with " + server + " (its certificate can be given as --set trust=FILE)", e);
        } catch (IOException e) {
            throw new Unreachable(
                    true, "lost the connection to " + server + (e.getMessage() == null ? "" : ": " + e.getMessage()));
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    public JsonNode json(int status, String body) {
        try {
            return Rows.JSON.readTree(body);
        } catch (JsonProcessingException e) {
            throw new ServiceException(server + " does not answer like Undercount (HTTP " + status + ")");
        }
    }

    public RuntimeException refusal(int status, String body) {
        String detail = json(status, body).path("detail").asText("HTTP " + status);
        return status == 400
                ? new BadSettingException(detail)
                : new ServiceException(
                        server + " answered: " + detail + (status == 401 ? "; see 'undercount login --help'" : ""));
    }
}
