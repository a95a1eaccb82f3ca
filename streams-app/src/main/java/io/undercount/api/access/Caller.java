package io.undercount.api.access;

import io.micronaut.security.authentication.Authentication;
import io.undercount.analysis.ledger.Names;
import io.undercount.avro.HcwCase;
import io.undercount.schemas.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Someone who has shown good credentials.
 *
 * @param regions those that it may feed, where {@code *} stands for any text; null for all
 * @param parents those that its reports may name, likewise
 * @param readableName what people know it by. Only {@code name} says what is its own, since this may change.
 */
public record Caller(
        String name,
        List<String> roles,
        @Nullable List<String> regions,
        @Nullable List<String> parents,
        String readableName) {
    private static final String READABLE_NAME = "readable-name";
    private static final String PARENTS = "parents";
    private static final String REGIONS = "regions";

    /** Whoever reaches a service that asks for no credentials. */
    private static final Caller ANYONE = new Caller("", Roles.ALL, null);

    public Caller(String name, List<String> roles, @Nullable List<String> regions) {
        this(name, roles, regions, null);
    }

    public Caller(String name, List<String> roles, @Nullable List<String> regions, @Nullable List<String> parents) {
        this(name, roles, regions, parents, name);
    }

    /** Of a request that the route's rule has let through. */
    public static Caller of(io.micronaut.http.HttpRequest<?> request) {
        return request.getUserPrincipal(Authentication.class)
                .map(known -> new Caller(
                        known.getName(),
                        Roles.ALL.stream().filter(known.getRoles()::contains).toList(),
                        listed(known.getAttributes().get(REGIONS)),
                        listed(known.getAttributes().get(PARENTS)),
                        String.valueOf(known.getAttributes().getOrDefault(READABLE_NAME, known.getName()))))
                .orElse(ANYONE);
    }

    private static @Nullable List<String> listed(@Nullable Object attribute) {
        return attribute instanceof List<?> held
                ? held.stream().map(String::valueOf).toList()
                : null;
    }

    /** Regions are separated by semicolons, since the name of a town has a comma. */
    static List<String> regionsIn(String text) {
        return Arrays.stream(text.split(";", -1))
                .map(Names::of)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    Authentication toAuthentication() {
        List<String> granted = new ArrayList<>(roles);
        if (roles.contains(Roles.FEED) && regions == null && parents == null) {
            granted.add(Roles.FEED_ANYWHERE);
        }
        Map<String, Object> limits = new HashMap<>(Map.of(READABLE_NAME, readableName));
        if (regions != null) {
            limits.put(REGIONS, regions);
        }
        if (parents != null) {
            limits.put(PARENTS, parents);
        }
        return Authentication.build(name, granted, limits);
    }

    /** Why it may not send a report, if it may not. */
    public Optional<String> objectionTo(Report report) {
        if (!mayFeed(report.region())) {
            return Optional.of(readableName + " may not feed the region " + report.region());
        }
        Schema.Field field = report.value().getSchema().getField("parent");
        String parent = field == null ? "" : Names.of((String) report.value().get(field.pos()));
        if (!parent.isEmpty() && !allows(parents, parent)) {
            return Optional.of(readableName + " may not name the parent " + parent);
        }
        if (report.value() instanceof HcwCase worker && !mayFeedCase(worker.getCaseId())) {
            return Optional.of("%s is held to its regions, so its case ids must start with one of them, as in %s:17"
                    .formatted(readableName, report.region()));
        }
        return Optional.empty();
    }

    public boolean mayFeed(String region) {
        return allows(regions, region);
    }

    /** Ids are shared by all regions, so with a free choice it could withdraw another region's case. */
    public boolean mayFeedCase(String id) {
        return regions == null || (id.contains(":") && mayFeed(id.substring(0, id.indexOf(':'))));
    }

    private static boolean allows(@Nullable List<String> patterns, String region) {
        return patterns == null
                || patterns.stream()
                        .anyMatch(pattern ->
                                org.apache.commons.io.FilenameUtils.wildcardMatch(Names.of(region), pattern));
    }
}
