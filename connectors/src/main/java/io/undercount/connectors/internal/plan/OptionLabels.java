package io.undercount.connectors.internal.plan;

import io.undercount.connectors.internal.Resources;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Says in words what some options do, for those who choose them from a page. */
public final class OptionLabels {
    private static final Map<String, String> LABELS = Resources.lines(OptionLabels.class, "labels.txt").stream()
            .map(line -> line.split(" : ", 2))
            .collect(Collectors.toMap(
                    parts -> parts[0], parts -> parts[1], (first, second) -> first, LinkedHashMap::new));

    private OptionLabels() {}

    public static String of(Map<String, String> options) {
        List<String> parts = options.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, String>, Boolean>comparing(
                                option -> !option.getKey().startsWith("keep."))
                        .thenComparing(Map.Entry::getKey))
                .map(option -> of(option.getKey(), option.getValue()))
                .toList();
        return String.join("; ", parts);
    }

    private static String of(String key, String value) {
        String[] parts = key.split("\\.", 3);
        String rest = key.substring(key.indexOf('.') + 1);
        String shown = "‘" + value.replace("|", "’, ‘") + "’";
        return LABELS.getOrDefault(
                key + "=" + value,
                switch (parts[0]) {
                    case "column" -> value.isEmpty() ? "No column is " + lowered(rest) : shown + " is " + lowered(rest);
                    case "keep" -> "Only the rows where ‘%s’ is %s".formatted(rest, shown);
                    case "total" -> "%s in ‘%s’ is the total".formatted(shown, rest);
                    case "translate" -> "‘%s’ is %s".formatted(parts[parts.length - 1], lowered(value));
                    case "across" ->
                        "Each column is a %s, and its cells are %s"
                                .formatted(rest.replace("epi_", "").replace('_', ' '), lowered(value));
                    default -> LABELS.getOrDefault(key, key + ": %s").formatted(shown);
                });
    }

    private static String lowered(String field) {
        String label = ofField(field);
        return Character.toLowerCase(label.charAt(0)) + label.substring(1);
    }

    static String ofField(String field) {
        return LABELS.getOrDefault(
                "field " + field,
                field.replaceFirst("^confirmed_", "The confirmed count of ")
                        .replaceFirst("^tested_", "The number tested for "));
    }

    /** The values of an option that have words, in their order. */
    static List<String> valuesOf(String key) {
        return LABELS.keySet().stream()
                .filter(option -> option.startsWith(key + "="))
                .map(option -> option.substring(key.length() + 1))
                .toList();
    }
}
