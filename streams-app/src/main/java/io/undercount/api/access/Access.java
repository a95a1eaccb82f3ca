package io.undercount.api.access;

import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.net.URI;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The credentials that the service accepts. */
public final class Access {
    private static final SettingGroup GROUP = new SettingGroup();
    private static final Setting<String> KEY = GROUP.add(Setting.text(
                    "access.key", "", "An API key's secret, roles, regions, parents or expires; see docs/access.md.")
            .in(Setting.Scope.FAMILY));
    private static final Setting<URI> JWKS = GROUP.add(Setting.of(
            "access.jwt.jwks-url",
            "",
            Access::keySetAddress,
            "Where the identity provider publishes its signing keys."));
    private static final Setting<String> ISSUER =
            GROUP.add(Setting.text("access.jwt.issuer", "", "The iss that a JWT must have."));
    private static final Setting<String> AUDIENCE =
            GROUP.add(Setting.text("access.jwt.audience", "", "The aud that a JWT must have."));
    private static final Setting<String> ROLES_CLAIM = GROUP.add(Setting.text(
            "access.jwt.roles-claim",
            "roles",
            "The claim that lists read, feed and manage. Full stops lead into nested ones."));
    private static final Setting<String> REGIONS_CLAIM = GROUP.add(
            Setting.text("access.jwt.regions-claim", "regions", "The claim that holds a feeder to its regions."));

    private static final Setting<String> PARENTS_CLAIM = GROUP.add(Setting.text(
            "access.jwt.parents-claim", "parents", "The claim that holds a feeder to the parents that it may name."));

    private static final Setting<String> NAME_CLAIM = GROUP.add(Setting.text(
            "access.jwt.name-claim",
            "preferred_username",
            "The claim by which people are shown. Without it, they are shown by sub."));

    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9._~+/=-]+");

    private final Settings settings;
    private final List<ApiKey> keys;

    public Access(Settings settings) {
        this.settings = settings;
        // A template's variable that was never set must not lift a limit.
        settings.leftBlank(KEY).stream()
                .filter(key -> key.matches(".*\\.(regions|parents)"))
                .findFirst()
                .ifPresent(key -> {
                    throw new BadSettingException(key + " is empty; name some, or leave it out to allow all");
                });
        keys = settings.named(KEY, ApiKey::new);
        for (ApiKey key : keys) {
            if (keys.stream().anyMatch(key::sharesItsSecretWith)) {
                throw new BadSettingException(KEY.key() + "." + key.caller().name() + " has the secret of another key");
            }
        }
        if (Stream.of(JWKS, ISSUER, AUDIENCE)
                        .map(each -> settings.text(each).isEmpty())
                        .distinct()
                        .count()
                > 1) {
            throw new BadSettingException(
                    "%s, %s and %s go together".formatted(JWKS.key(), ISSUER.key(), AUDIENCE.key()));
        }
    }

    public static List<Setting<?>> settings() {
        return GROUP.all();
    }

    private static URI keySetAddress(String text) {
        URI url = URI.create(text);
        boolean local = "http".equals(url.getScheme()) && Guard.isLoopback(String.valueOf(url.getHost()));
        if (!local && !"https".equals(url.getScheme())) {
            throw new IllegalArgumentException("it must start with https://, or anyone on the way could swap the keys");
        }
        return url;
    }

    /** Whether a text has only what can stand in a header and a cookie. */
    public static boolean isToken(String text) {
        return TOKEN.matcher(text).matches();
    }

    /** Whether no credentials are asked for. */
    public boolean isOpen() {
        return keys.isEmpty() && settings.find(JWKS).isEmpty();
    }

    Optional<Caller> holderOf(String secret) {
        byte[] shown = ApiKey.digestOf(secret);
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        return keys.stream().filter(key -> key.admits(shown, today)).findFirst().map(ApiKey::caller);
    }

    String rolesClaim() {
        return settings.get(ROLES_CLAIM);
    }

    String nameClaim() {
        return settings.get(NAME_CLAIM);
    }

    String parentsClaim() {
        return settings.get(PARENTS_CLAIM);
    }

    String regionsClaim() {
        return settings.get(REGIONS_CLAIM);
    }

    /** How Micronaut Security is to be set up. */
    public Map<String, Object> properties() {
        Map<String, Object> security = new HashMap<>();
        security.put("enabled", !isOpen());
        security.put("reject-not-found", false);
        security.put("redirect.enabled", false);
        security.put("basic-auth.enabled", false);
        security.put("token.bearer.enabled", false);
        // With no keys to check a signature by, Micronaut would accept a JWT that has none.
        security.put("token.jwt.enabled", settings.find(JWKS).isPresent());
        settings.find(JWKS).ifPresent(url -> {
            security.put("token.jwt.signatures.jwks.provider.url", url.toString());
            security.put("token.jwt.claims-validators.issuer", settings.get(ISSUER));
            security.put("token.jwt.claims-validators.audience", settings.get(AUDIENCE));
            security.put("token.jwt.claims-validators.not-before", true);
        });
        return security.entrySet().stream()
                .collect(Collectors.toMap(entry -> "micronaut.security." + entry.getKey(), Map.Entry::getValue));
    }
}
