package io.undercount.api.access;

import io.micronaut.security.authentication.Authentication;
import io.undercount.analysis.ledger.Names;
import io.undercount.avro.HcwCase;
import io.undercount.schemas.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Someone who has shown good credentials.
 *
 * @param regions those that it may feed, where {@code *} stands for any text; null for all
 */
public record Caller(
        String name, List<String> roles, @Nullable List<String> regions) {
    private static final String REGIONS = "regions";

    /** Whoever reaches a service that asks for no credentials. */
    private static final Caller ANYONE = new Caller("", List.of(Roles.READ, Roles.FEED), null);

    /** Of a request that the route's rule has let through. */
    public static Caller of(io.micronaut.http.HttpRequest<?> request) {
        return request.getUserPrincipal(Authentication.class)
                .map(known -> new Caller(
                        known.getName(),
                        Stream.of(Roles.READ, Roles.FEED)
                                .filter(known.getRoles()::contains)
                                .toList(),
                        known.getAttributes().get(REGIONS) instanceof List<?> held
                                ? held.stream().map(String::valueOf).toList()
                                : null))
                .orElse(ANYONE);
    }

    /** Regions are parted by semicolons, since the name of a town has a comma. */
    static List<String> regionsIn(String text) {
        return Arrays.stream(text.split(";", -1))
                .map(Names::of)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    Authentication toAuthentication() {
        List<String> granted = new ArrayList<>(roles);
        if (roles.contains(Roles.FEED) && regions == null) {
            granted.add(Roles.FEED_ANYWHERE);
        }
        return Authentication.build(name, granted, regions == null ? Map.of() : Map.of(REGIONS, regions));
    }

    /** Why it may not send a report, if it may not. */
    public Optional<String> objectionTo(Report report) {
        if (!mayFeed(report.region())) {
            return Optional.of(name + " may not feed the region " + report.region());
        }
        // Ids are shared by all regions, so with a free choice it could withdraw another region's case.
        if (regions != null && report.value() instanceof HcwCase worker) {
            int colon = worker.getCaseId().indexOf(':');
            if (colon < 0 || !mayFeed(worker.getCaseId().substring(0, colon))) {
                return Optional.of("%s is held to its regions, so its case ids must start with one of them, as in %s:17"
                        .formatted(name, report.region()));
            }
        }
        return Optional.empty();
    }

    private boolean mayFeed(String region) {
        return regions == null
                || regions.stream()
                        .anyMatch(pattern ->
                                org.apache.commons.io.FilenameUtils.wildcardMatch(Names.of(region), pattern));
    }
}
