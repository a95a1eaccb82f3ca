package io.undercount.connectors.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Alert;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** An address that alerts are posted to, signed as Standard Webhooks has it. Its URL and secret appear in no message. */
public final class Webhook {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final String ENCODED_SECRET = "whsec_";

    private final String name;
    private final URI url;
    private final Payload payload;
    private final @Nullable SecretKeySpec secret;
    private final Subscription subscription;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();

    /** Why a call was not taken, and how long the receiver asked to be left alone. */
    public record Refusal(String reason, Duration retryAfter) {}

    /**
     * From the keys url, format, secret, rules, regions, severity and historical.
     *
     * @throws IllegalArgumentException if one is wrong
     */
    public Webhook(String name, Map<String, String> given) {
        Map<String, String> rest = new HashMap<>(given);
        this.name = name;
        String address = requireNonNullElse(rest.remove("url"), "");
        payload = Subscription.constant(
                Payload.class, "format", requireNonNullElse(rest.remove("format"), "cloudevents"));
        String key = rest.remove("secret");
        secret = key == null
                ? null
                : new SecretKeySpec(
                        key.startsWith(ENCODED_SECRET)
                                ? Base64.getDecoder().decode(key.substring(ENCODED_SECRET.length()))
                                : key.getBytes(UTF_8),
                        "HmacSHA256");
        subscription = Subscription.from(rest);
        if (!rest.isEmpty()) {
            throw new IllegalArgumentException(
                    "there is no key " + rest.keySet().iterator().next()
                            + "; there are url, format, secret, rules, regions, severity, historical");
        }
        url = parse(address);
    }

    private static URI parse(String address) {
        try {
            return HttpRequest.newBuilder(new URI(address)).build().uri();
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new IllegalArgumentException("url must be a URL that starts with http:// or https://");
        }
    }

    public String name() {
        return name;
    }

    public Subscription subscription() {
        return subscription;
    }

    /** Tries once, and follows no redirect. Each try of a message has the same id. */
    public Optional<Refusal> post(Alert alert, Instant raised) throws InterruptedException {
        String id = UUID.nameUUIDFromBytes((alert.getAlertId() + "#" + alert.getSequence()).getBytes(UTF_8))
                .toString();
        String body = payload.of(alert, id, raised);
        String timestamp = String.valueOf(Instant.now().getEpochSecond());
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .headers("Content-Type", payload.contentType, "webhook-id", id, "webhook-timestamp", timestamp)
                .POST(HttpRequest.BodyPublishers.ofString(body));
        if (secret != null) {
            request.header("webhook-signature", signature(secret, id + "." + timestamp + "." + body));
        }
        if (url.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(url.getUserInfo().getBytes(UTF_8)));
        }
        Future<HttpResponse<Void>> call = http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
        try {
            HttpResponse<Void> response = call.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            long seconds = response.headers()
                    .firstValue("Retry-After")
                    .filter(text -> text.matches("\\d{1,9}"))
                    .map(Long::parseLong)
                    .orElse(0L);
            return response.statusCode() / 100 == 2
                    ? Optional.empty()
                    : Optional.of(new Refusal("HTTP " + response.statusCode(), Duration.ofSeconds(seconds)));
        } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
            return Optional.of(
                    new Refusal(requireNonNullElse(e.getCause(), e).getClass().getSimpleName(), Duration.ZERO));
        } finally {
            call.cancel(true);
        }
    }

    static String signature(SecretKeySpec secret, String content) {
        try {
            Mac mac = Mac.getInstance(secret.getAlgorithm());
            mac.init(secret);
            return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java has HmacSHA256", e);
        }
    }
}
