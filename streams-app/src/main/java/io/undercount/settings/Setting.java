package io.undercount.settings;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A setting's declaration.
 *
 * @param fallback the default as a user would write it; empty if there is none
 * @param parser throws {@link IllegalArgumentException} or {@link DateTimeException} with what it expected
 */
public record Setting<T>(String key, String fallback, Function<String, T> parser, Scope scope, String doc) {

    /** Which keys a setting answers to. */
    public enum Scope {
        /** Its own. */
        SINGLE,
        /** Its own, and {@code <key>.<region>} for one region. */
        PER_REGION,
        /** Only {@code <key>.<name>}, for any name. */
        FAMILY
    }

    public static <T> Setting<T> of(String key, String fallback, Function<String, T> parser, String doc) {
        return new Setting<>(key, fallback, parser, Scope.SINGLE, doc);
    }

    public static Setting<String> text(String key, String fallback, String doc) {
        return of(key, fallback, Function.identity(), doc);
    }

    public static Setting<Integer> integer(String key, int fallback, int least, int most, String doc) {
        String expected = "a whole number from " + least + " to " + most;
        return of(key, "" + fallback, text -> inRange(text, Integer::valueOf, least, most, expected), doc);
    }

    public static Setting<Double> number(String key, double fallback, double least, double most, String doc) {
        String expected = "a number from " + plain(least) + " to " + plain(most);
        return of(key, plain(fallback), text -> inRange(text, Double::valueOf, least, most, expected), doc);
    }

    /** The constants are written in lower case, with hyphens. */
    public static <E extends Enum<E>> Setting<E> choice(String key, E fallback, String doc) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E choice : fallback.getDeclaringClass().getEnumConstants()) {
            choices.put(written(choice), choice);
        }
        Function<String, E> parser = text -> Optional.ofNullable(choices.get(text.toLowerCase(Locale.ROOT)))
                .orElseThrow(() ->
                        new IllegalArgumentException("'" + text + "' is not " + String.join(" or ", choices.keySet())));
        return of(key, written(fallback), parser, doc);
    }

    public Setting<T> in(Scope wider) {
        return new Setting<>(key, fallback, parser, wider, doc);
    }

    boolean answersTo(String name) {
        return name.equals(key)
                ? scope != Scope.FAMILY
                : scope != Scope.SINGLE && name.startsWith(key + ".") && name.length() > key.length() + 1;
    }

    private static <N extends Number> N inRange(
            String text, Function<String, N> parser, double least, double most, String expected) {
        N value;
        try {
            value = parser.apply(text);
        } catch (NumberFormatException e) {
            value = null;
        }
        if (value == null || !(value.doubleValue() >= least && value.doubleValue() <= most)) {
            throw new IllegalArgumentException("'" + text + "' is not " + expected);
        }
        return value;
    }

    private static String written(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
