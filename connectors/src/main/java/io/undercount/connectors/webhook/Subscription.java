package io.undercount.connectors.webhook;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.connectors.cell.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which alerts a webhook wants. An empty set stands for all.
 *
 * @param least the lowest severity
 */
public record Subscription(Set<String> rules, Set<String> regions, Severity least, boolean historical) {
    /** An alert about many regions may be about any of them. */
    private static final String MANY_REGIONS = "*";

    /** Takes its keys out of {@code given}. */
    static Subscription from(Map<String, String> given) {
        Set<String> rules = list(requireNonNullElse(given.remove("rules"), "").toUpperCase(Locale.ROOT));
        rules.forEach(rule -> constant(AlertRule.class, "rules", rule));
        return new Subscription(
                rules,
                list(requireNonNullElse(given.remove("regions"), "")),
                constant(Severity.class, "severity", requireNonNullElse(given.remove("severity"), "INFO")),
                flag(given, "historical", false));
    }

    static boolean flag(Map<String, String> given, String key, boolean fallback) {
        String text = requireNonNullElse(given.remove(key), String.valueOf(fallback));
        if (!text.matches("true|false")) {
            throw new IllegalArgumentException(key + " is true or false");
        }
        return Boolean.parseBoolean(text);
    }

    /** Names that contain commas are separated by bars or semicolons. */
    private static Set<String> list(String text) {
        return Stream.of(text.split(text.contains("|") ? "\\|" : text.contains(";") ? ";" : ","))
                .map(Text::clean)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
    }

    /** The same, with the regions that its names stand for. */
    Subscription withRegions(UnaryOperator<String> regionOf) {
        return new Subscription(
                rules,
                Stream.concat(regions.stream(), regions.stream().map(regionOf)).collect(Collectors.toSet()),
                least,
                historical);
    }

    static <E extends Enum<E>> E constant(Class<E> type, String key, String text) {
        return Stream.of(type.getEnumConstants())
                .filter(constant -> constant.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        key + ": '" + text + "' is not one of " + List.of(type.getEnumConstants())));
    }

    @SuppressWarnings("EnumOrdinal") // Severities are declared in order.
    public boolean wants(Alert alert) {
        return (rules.isEmpty() || rules.contains(alert.getRule().name()))
                && (regions.isEmpty()
                        || regions.stream().anyMatch(alert.getRegion()::equalsIgnoreCase)
                        || alert.getRegion().equals(MANY_REGIONS))
                && alert.getSeverity().ordinal() >= least.ordinal()
                && (historical || !alert.getHistorical());
    }
}
