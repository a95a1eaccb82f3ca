package io.undercount.api.access;

import io.micronaut.http.HttpRequest;
import io.micronaut.security.authentication.Authentication;
import io.micronaut.security.rules.SecurityRule;
import io.micronaut.security.rules.SecurityRuleResult;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** The inner port is as open as the embedded broker beside it. {@link Guard} keeps it to the registry. */
@Singleton
final class InnerPortRule implements SecurityRule<HttpRequest<?>> {
    private final Entrance entrance;

    InnerPortRule(Entrance entrance) {
        this.entrance = entrance;
    }

    @Override
    public Publisher<SecurityRuleResult> check(@Nullable HttpRequest<?> request, @Nullable Authentication caller) {
        return Mono.just(
                request != null && entrance.isInner(request) ? SecurityRuleResult.ALLOWED : SecurityRuleResult.UNKNOWN);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
