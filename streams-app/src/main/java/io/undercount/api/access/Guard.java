package io.undercount.api.access;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.undercount.api.Problems;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps other sites' pages from using a visitor's browser to reach the service. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
public final class Guard implements Ordered {
    private static final Pattern LOOPBACK =
            Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|\\[::1]|::1)(:\\d+)?", Pattern.CASE_INSENSITIVE);

    private final Access access;
    private final Entrance entrance;

    Guard(Access access, Entrance entrance) {
        this.access = access;
        this.entrance = entrance;
    }

    /** Of a host with or without its port. No name is looked up. */
    public static boolean isLoopback(String host) {
        return LOOPBACK.matcher(host).matches();
    }

    @RequestFilter
    @io.micronaut.http.server.annotation.PreMatching
    @io.micronaut.core.annotation.Nullable
    @Nullable
    HttpResponse<?> refuseStrangers(HttpRequest<?> request) {
        String host = request.getHeaders().getFirst("Host").orElse("");
        boolean inner = entrance.isInner(request);
        // With credentials a foreign name gains nothing, since the browser has no cookie for it.
        if ((access.isOpen() || inner)
                && !isLoopback(host)
                && entrance.origins().stream().noneMatch(known -> host.equalsIgnoreCase(known.getAuthority()))) {
            return Problems.of(
                    HttpStatus.FORBIDDEN, "this Host is not the service's; a proxy's address goes in http.origins");
        }
        if (request.getHeaders()
                .getOrigin()
                .filter(origin -> !isOwn(origin, host))
                .isPresent()) {
            return Problems.of(
                    HttpStatus.FORBIDDEN, "this Origin is not the service's; a proxy's address goes in http.origins");
        }
        return inner && !request.getPath().matches("/registry(/.*)?")
                ? Problems.of(HttpStatus.NOT_FOUND, "this port has only the registry")
                : null;
    }

    private boolean isOwn(String origin, String host) {
        return origin.equalsIgnoreCase("https://" + host)
                || (!entrance.tls() && origin.equalsIgnoreCase("http://" + host))
                || entrance.origins().stream().anyMatch(known -> origin.equalsIgnoreCase(known.toString()));
    }

    @ResponseFilter
    void restrictBrowsers(MutableHttpResponse<?> response) {
        response.getHeaders()
                .set(
                        "Content-Security-Policy",
                        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
                .set("X-Content-Type-Options", "nosniff")
                .set("Cache-Control", "private, no-cache");
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }
}
