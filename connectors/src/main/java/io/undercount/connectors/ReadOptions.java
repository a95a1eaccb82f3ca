package io.undercount.connectors;

import io.undercount.schemas.Catalogue;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What a file does not say about itself. The keys are the same in flags, query parameters, mapping files and sources, and
 * the built-in layouts are written in them too.
 */
public final class ReadOptions {
    public static final ReadOptions NONE = new ReadOptions(Map.of());

    private static final Map<String, String> CHOICES = Map.of(
            "calendar",
            "epi|iso",
            "basis",
            "onset|diagnosis|report",
            "gaps",
            "missing|next|zero",
            "date-order",
            "dmy|mdy|ymd",
            "decimal",
            "point|comma",
            "duplicates",
            "refuse|first|last|sum|greater",
            "places",
            "brazil|us|countries|none",
            "same-name",
            "apart|moved|always",
            "periods",
            "days|weeks|week-starts|week-ends",
            "fever",
            "required|optional");
    private static final Set<String> TEXTS = Set.of("layout", "encoding", "sheet", "sum", "ignore");
    private static final Set<String> FAMILIES = Set.of("column", "value", "keep", "translate", "across", "total");
    private static final Set<String> FIELDS = new TreeSet<>(Set.of(
            "week",
            "locality",
            "province",
            "city",
            "county",
            "indicator",
            "pathogen",
            "count",
            "deaths",
            "deaths_confirmed",
            "year",
            "month",
            "day"));

    static {
        Catalogue.INPUTS.forEach(topic -> topic.schema().getFields().forEach(field -> FIELDS.add(field.name())));
        FIELDS.removeIf(field -> field.endsWith("_by_pathogen"));
    }

    private final Map<String, String> values;

    private ReadOptions(Map<String, String> values) {
        this.values = values;
    }

    /**
     * Checks what a user gave.
     *
     * @throws IllegalArgumentException if a key or a value is wrong
     */
    public static ReadOptions of(Map<String, String> given) {
        given.forEach(ReadOptions::check);
        return trusted(given);
    }

    /** For the built-in layouts, which have further keys and fields. */
    public static ReadOptions trusted(Map<String, String> values) {
        return new ReadOptions(new TreeMap<>(values));
    }

    private static void check(String key, String value) {
        String[] parts = key.split("\\.", 3);
        if (CHOICES.containsKey(key)) {
            require(
                    value.matches(CHOICES.get(key)),
                    key + " is " + CHOICES.get(key).replace("|", " or ") + ", not '" + value + "'");
        } else if (key.equals("per")) {
            require(value.matches("[1-9]\\d{0,8}"), "per is a number of people, such as 100000, not '" + value + "'");
        } else if (key.equals("zone")) {
            require(
                    ZoneId.getAvailableZoneIds().contains(value) || value.matches("[+-](0\\d|1[0-4])(:[0-5]\\d)?"),
                    "zone is a name such as Europe/Berlin, or an offset such as +01:00, not '" + value + "'");
        } else if (key.equals("total-is")) {
            require(value.equals("tests"), "total-is can only be tests");
        } else if (parts[0].equals("across")) {
            require(
                    parts.length == 2
                            && parts[1].matches("date|week|epi_year|epi_week|age_group|region")
                            && isField(value),
                    "across takes date, week, epi_year, epi_week, age_group or region, and the field of the cells, as in week=total");
        } else if (key.equals("encoding")) {
            require(
                    value.matches("\\w[\\w.:-]*") && Charset.isSupported(value),
                    "there is no encoding '" + value + "'; try utf-8, windows-1252 or gbk");
        } else if (parts.length > 1 && FAMILIES.contains(parts[0])) {
            require(
                    parts[0].matches("keep|total") || isField(parts[1]),
                    key + ": there is no field " + parts[1] + "; there are " + String.join(", ", FIELDS)
                            + ", confirmed_<pathogen> and tested_<pathogen>");
        } else {
            require(TEXTS.contains(key), "there is no option " + key + "; there are " + String.join(", ", keys()));
        }
    }

    private static boolean isField(String name) {
        return FIELDS.contains(name) || name.matches("(confirmed|tested)_[a-z0-9_]+");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    /** Every key, for help and errors. */
    public static List<String> keys() {
        return Stream.of(
                        CHOICES.keySet().stream(),
                        TEXTS.stream(),
                        Stream.of("per", "total-is", "zone"),
                        FAMILIES.stream().map(family -> family + ".*"))
                .flatMap(keys -> keys)
                .sorted()
                .toList();
    }

    /** These options, and the defaults for the keys that they lack. */
    public ReadOptions over(ReadOptions defaults) {
        Map<String, String> merged = new TreeMap<>(defaults.values);
        merged.putAll(values);
        return new ReadOptions(merged);
    }

    /** Those that a user may give too, by their keys. */
    public Map<String, String> offered() {
        Map<String, String> offered = new TreeMap<>();
        values.forEach((key, value) -> {
            String[] parts = key.split("\\.", 3);
            if (parts.length == 1
                    ? keys().contains(key)
                    : FAMILIES.contains(parts[0]) && (parts[0].matches("keep|total") || isField(parts[1]))) {
                offered.put(key, value);
            }
        });
        return offered;
    }

    public Optional<String> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        return get(key).flatMap(value -> Stream.of(type.getEnumConstants())
                .filter(choice -> choice.name().equalsIgnoreCase(value.replace('-', '_')))
                .findFirst());
    }

    /** The values of {@code <family>.<name>}, by name. */
    public Map<String, String> family(String family) {
        Map<String, String> members = new TreeMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(family + ".")) {
                members.put(key.substring(family.length() + 1), value);
            }
        });
        return members;
    }

    /** The parts of a value such as {@code a|b}. */
    public static List<String> alternatives(String value) {
        return Stream.of(value.split("\\|", -1)).map(String::strip).toList();
    }
}
