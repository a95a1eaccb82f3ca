package io.undercount.api.access;

import com.nimbusds.jwt.JWT;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.micronaut.context.annotation.Replaces;
import io.micronaut.security.authentication.Authentication;
import io.micronaut.security.token.jwt.validator.DefaultJwtAuthenticationFactory;
import io.micronaut.security.token.jwt.validator.JwtAuthenticationFactory;
import io.undercount.analysis.ledger.Names;
import io.undercount.output.Rows;
import jakarta.inject.Singleton;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the caller from a JWT whose signature, issuer, audience and times have been checked. */
@Singleton
@Replaces(DefaultJwtAuthenticationFactory.class)
final class JwtClaims implements JwtAuthenticationFactory {
    private final Access access;

    JwtClaims(Access access) {
        this.access = access;
    }

    @Override
    public Optional<Authentication> createAuthentication(JWT token) {
        JWTClaimsSet claims;
        try {
            claims = token.getJWTClaimsSet();
        } catch (ParseException e) {
            return Optional.empty();
        }
        // A token that never expires could not be taken back.
        if (!(token instanceof SignedJWT) || claims.getExpirationTime() == null) {
            return Optional.empty();
        }
        List<String> roles = texts(claim(claims, access.rolesClaim()), text -> List.of(text.split("[ ,]", -1)));
        Object regions = claim(claims, access.regionsClaim());
        Object parents = claim(claims, access.parentsClaim());
        Caller caller = new Caller(
                claims.getSubject(),
                Roles.ALL.stream()
                        .filter(role -> roles.contains(role) || roles.contains("undercount:" + role))
                        .toList(),
                regions == null ? null : texts(regions, Caller::regionsIn),
                parents == null ? null : texts(parents, Caller::regionsIn),
                claim(claims, access.nameClaim()) instanceof String readable && !readable.isBlank()
                        ? Rows.printable(readable)
                        : claims.getSubject());
        return Optional.of(caller.toAuthentication());
    }

    private static @Nullable Object claim(JWTClaimsSet claims, String path) {
        if (claims.getClaim(path) != null) {
            return claims.getClaim(path);
        }
        Object value = claims.getClaims();
        for (String name : path.split("\\.", -1)) {
            value = value instanceof Map<?, ?> nested ? nested.get(name) : null;
        }
        return value;
    }

    private static List<String> texts(@Nullable Object claim, Function<String, List<String>> splitter) {
        if (claim instanceof List<?> items) {
            return items.stream().map(item -> Names.of(String.valueOf(item))).toList();
        }
        return claim instanceof String text ? splitter.apply(text) : List.of();
    }
}
