package io.undercount.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.cookie.Cookie;
import io.micronaut.security.authentication.Authentication;
import io.micronaut.security.token.reader.TokenReader;
import io.micronaut.security.token.validator.TokenValidator;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** Finds the key or JWT in a request, and knows the keys. Micronaut checks the JWTs. */
@Singleton
final class Credentials implements TokenReader<HttpRequest<?>>, TokenValidator<HttpRequest<?>> {
    static final String COOKIE = "undercount";

    private final Access access;

    Credentials(Access access) {
        this.access = access;
    }

    @Override
    public Optional<String> findToken(HttpRequest<?> request) {
        return request.getHeaders()
                .getAuthorization()
                .flatMap(Credentials::inHeader)
                .or(() -> Optional.ofNullable(request.getHeaders().get("X-API-Key")))
                .or(() -> request.getCookies().findCookie(COOKIE).map(Cookie::getValue))
                .filter(Access::isToken);
    }

    /** Registry clients know only basic authentication, so the key may be its password. */
    private static Optional<String> inHeader(String authorization) {
        String[] parts = authorization.strip().split("\\s+", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
            String pair = new String(org.apache.commons.codec.binary.Base64.decodeBase64(parts[1]), UTF_8);
            return Optional.of(pair.substring(pair.indexOf(':') + 1));
        }
        return parts.length == 2 && parts[0].equalsIgnoreCase("Bearer") ? Optional.of(parts[1]) : Optional.empty();
    }

    @Override
    public Publisher<Authentication> validateToken(String token, @Nullable HttpRequest<?> request) {
        return Mono.justOrEmpty(access.holderOf(token).map(Caller::toAuthentication));
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
