package io.undercount.settings;

import java.text.Normalizer;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The settings in force. Every key and value is checked when this is made, so that reading one cannot fail. */
public final class Settings {
    private final SortedMap<String, String> values = new TreeMap<>();
    private final SortedSet<String> blank = new TreeSet<>();

    /** The analysis asks for some settings thousands of times a second. */
    private final Map<String, Parsed> parsed = new ConcurrentHashMap<>();

    private record Parsed(Setting<?> setting, Optional<?> value) {}

    /**
     * An empty value stands for the default.
     *
     * @throws BadSettingException if a key is not among {@code known}, or its value is wrong
     */
    public Settings(List<Setting<?>> known, Map<String, String> given) {
        given.forEach((key, value) -> {
            Setting<?> setting = known.stream()
                    .filter(candidate -> candidate.answersTo(key))
                    .max(Comparator.comparingInt(candidate -> candidate.key().length()))
                    .orElseThrow(() -> unknown(key, known));
            if (value.isBlank()) {
                blank.add(key);
            } else {
                check(setting, key, value.strip());
                values.put(Normalizer.normalize(key, Normalizer.Form.NFC), value.strip());
            }
        });
    }

    public <T> T get(Setting<T> setting) {
        return find(setting).orElseThrow(() -> new BadSettingException(setting.key() + " is not set"));
    }

    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // The value is from this very setting's parser.
    public <T> Optional<T> find(Setting<T> setting) {
        Parsed known = parsed.get(setting.key());
        if (known == null || known.setting() != setting) {
            known = new Parsed(
                    setting,
                    Optional.of(text(setting)).filter(text -> !text.isEmpty()).map(setting.parser()));
            parsed.put(setting.key(), known);
        }
        return (Optional<T>) known.value();
    }

    /** The region's own value if it has one, and else the general one. */
    public <T> Optional<T> find(Setting<T> setting, String region) {
        String own = values.get(setting.key() + "." + region);
        if (own == null && !members(setting).isEmpty()) {
            own = values.get(setting.key() + "." + SettingSources.asInVariable(region));
        }
        return own == null ? find(setting) : Optional.of(setting.parser().apply(own));
    }

    /** The values of {@code <key>.<name>}, by name. */
    public <T> Map<String, T> family(Setting<T> setting) {
        Map<String, T> family = new TreeMap<>();
        members(setting)
                .forEach((key, value) -> family.put(
                        key.substring(setting.key().length() + 1),
                        setting.parser().apply(value)));
        return family;
    }

    /** Things that are each described by keys {@code <key>.<name>.<its key>}. The maker throws as a parser does. */
    public <T> List<T> named(Setting<String> setting, BiFunction<String, Map<String, String>, T> maker) {
        Map<String, Map<String, String>> groups = new TreeMap<>();
        family(setting).forEach((key, value) -> {
            String[] parts = key.split("\\.", 2);
            if (parts.length < 2) {
                throw new BadSettingException(
                        "%s.%s lacks a name, as in %s.<name>.%s".formatted(setting.key(), key, setting.key(), key));
            }
            groups.computeIfAbsent(parts[0], name -> new TreeMap<>()).put(parts[1], value);
        });
        List<T> things = new ArrayList<>();
        groups.forEach((name, values) -> {
            try {
                things.add(maker.apply(name, values));
            } catch (IllegalArgumentException | DateTimeException e) {
                throw new BadSettingException(setting.key() + "." + name + ": " + e.getMessage());
            }
        });
        return things;
    }

    /** The keys of a setting that were given an empty value. */
    public List<String> leftBlank(Setting<?> setting) {
        return blank.stream().filter(setting::answersTo).toList();
    }

    /** The value as written. */
    public String text(Setting<?> setting) {
        return values.getOrDefault(setting.key(), setting.fallback());
    }

    /** A text that differs whenever one of these settings does. */
    public String describe(List<Setting<?>> settings) {
        return settings.stream()
                .map(setting -> setting.key() + "=" + text(setting) + members(setting))
                .collect(Collectors.joining("\n"));
    }

    /** The values in force of some settings, defaults too, by their keys. */
    public SortedMap<String, String> inForce(List<Setting<?>> settings) {
        SortedMap<String, String> all = new TreeMap<>();
        for (Setting<?> setting : settings) {
            if (!text(setting).isEmpty()) {
                all.put(setting.key(), text(setting));
            }
            all.putAll(members(setting));
        }
        return all;
    }

    private SortedMap<String, String> members(Setting<?> setting) {
        // The slash follows the full stop in ASCII.
        return values.subMap(setting.key() + ".", setting.key() + "/");
    }

    @SuppressWarnings("ReturnValueIgnored")
    private static void check(Setting<?> setting, String key, String value) {
        try {
            setting.parser().apply(value);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new BadSettingException(key + ": " + e.getMessage());
        }
    }

    private static BadSettingException unknown(String key, List<Setting<?>> known) {
        return new BadSettingException("there is no setting " + key + "; the nearest is " + nearest(key, known));
    }

    static String nearest(String key, List<Setting<?>> known) {
        Setting<?> nearest = Collections.min(
                known,
                Comparator.comparingInt(
                        setting -> LevenshteinDistance.getDefaultInstance().apply(key, setting.key())));
        return nearest.key() + (nearest.scope() == Setting.Scope.FAMILY ? ".<name>" : "");
    }
}
