package io.undercount.connectors.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Alert;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.connectors.internal.Mailer;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An address that alerts are posted to, signed as Standard Webhooks has it. Its URL and secret appear in no message. */
public final class Webhook {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final String ENCODED_SECRET = "whsec_";

    private final String name;
    private final @Nullable URI url;
    private final @Nullable Mailer mailer;
    private final Payload payload;
    private final @Nullable SecretKeySpec secret;
    private final Subscription subscription;
    private final boolean onlyChanges;
    private final boolean digest;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();

    /** Why a call was not taken, and how long the receiver asked to be left alone. */
    public record Refusal(String reason, Duration retryAfter) {
        /** The receiver wants no more calls. */
        boolean isFinal() {
            return reason.equals("HTTP 410");
        }

        /** The same body will be refused again. */
        boolean isOfContent() {
            return reason.matches("HTTP (400|413|422)|SMTP 552|SMTP 5.. to its text");
        }
    }

    /**
     * From the keys url, format, secret, rules, regions, severity, historical, changes-only and digest.
     *
     * @throws IllegalArgumentException if one is wrong
     */
    public Webhook(String name, Map<String, String> given) {
        Map<String, String> rest = new HashMap<>(given);
        this.name = name;
        String address = requireNonNullElse(rest.remove("url"), "");
        payload = Subscription.constant(
                Payload.class,
                "format",
                requireNonNullElse(rest.remove("format"), address.startsWith("smtp") ? "email" : "cloudevents")
                        .replace('-', '_'));
        mailer = payload == Payload.EMAIL ? new Mailer(address, rest) : null;
        String key = rest.remove("secret");
        secret = key == null ? null : new SecretKeySpec(bytesOf(name, key), "HmacSHA256");
        subscription = Subscription.from(rest);
        onlyChanges = Subscription.flag(rest, "changes-only", isChat());
        digest = Subscription.flag(rest, "digest", isChat());
        if (!rest.isEmpty()) {
            throw new IllegalArgumentException(
                    "there is no key " + rest.keySet().iterator().next()
                            + "; there are url, format, secret, rules, regions, severity, historical, changes-only, digest, and for mail from and to");
        }
        url = mailer == null ? parse(address) : null;
    }

    private static byte[] bytesOf(String name, String secret) {
        if (!secret.startsWith(ENCODED_SECRET)) {
            LOG.warn(
                    "The secret of the webhook {} does not start with {}. It signs as plain text, which the libraries of Standard Webhooks do not expect; see docs/alerts.md",
                    name,
                    ENCODED_SECRET);
            return secret.getBytes(UTF_8);
        }
        try {
            return Base64.getDecoder().decode(secret.substring(ENCODED_SECRET.length()));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("what follows " + ENCODED_SECRET + " in secret must be Base64");
        }
    }

    /** Whether people read it, and not a program. */
    boolean isChat() {
        return payload != Payload.CLOUDEVENTS;
    }

    boolean onlyChanges() {
        return onlyChanges;
    }

    boolean digests() {
        return digest;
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
        return post(List.of(new Notice(alert, raised)), false, AlertContext.NONE);
    }

    Optional<Refusal> post(List<Notice> notices, boolean shortened, AlertContext context) throws InterruptedException {
        String body = payload.of(notices, digest, shortened, context);
        return mailer != null
                ? mailer.send(body).map(reason -> new Refusal(reason, Duration.ZERO))
                : post(requireNonNull(url), Notice.idOf(notices), body);
    }

    private Optional<Refusal> post(URI address, String id, String body) throws InterruptedException {
        String timestamp = String.valueOf(Instant.now().getEpochSecond());
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .headers("Content-Type", payload.contentType(digest), "webhook-id", id, "webhook-timestamp", timestamp)
                .POST(HttpRequest.BodyPublishers.ofString(body));
        if (secret != null) {
            request.header("webhook-signature", signature(secret, id + "." + timestamp + "." + body));
        }
        if (address.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(address.getUserInfo().getBytes(UTF_8)));
        }
        Future<HttpResponse<Void>> call = http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
        try {
            HttpResponse<Void> response = call.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            Duration wait = response.headers()
                    .firstValue("Retry-After")
                    .map(text -> retryAfter(text, Instant.now()))
                    .orElse(Duration.ZERO);
            return response.statusCode() / 100 == 2
                    ? Optional.empty()
                    : Optional.of(new Refusal("HTTP " + response.statusCode(), wait));
        } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
            return Optional.of(
                    new Refusal(requireNonNullElse(e.getCause(), e).getClass().getSimpleName(), Duration.ZERO));
        } finally {
            call.cancel(true);
        }
    }

    /** It is a number of seconds, or a date. */
    static Duration retryAfter(String text, Instant now) {
        try {
            return text.matches("\\d{1,9}")
                    ? Duration.ofSeconds(Long.parseLong(text))
                    : Duration.between(now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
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
