package io.undercount.connectors.internal;

import java.util.List;
import java.util.Map;

/**
 * Something that the reader does not know, or has had to guess.
 *
 * @param text what it is, in words that name no option
 * @param advice how to settle it on the command line; may be empty
 * @param choices the options of each way to settle it; may be empty
 */
public record Remark(String text, String advice, List<Map<String, String>> choices) {
    /** In a choice, these values stand for what only the user can say. */
    public static final String NAME = "NAME";

    public static final String YEAR = "YEAR";
    public static final String COLUMN = "COLUMN";

    public static Remark of(String text) {
        return new Remark(text, "", List.of());
    }

    /** Where the choices are values of one option. */
    public static Remark of(String text, String advice, String option, List<String> values) {
        return new Remark(
                text,
                advice,
                values.stream().map(value -> Map.of(option, value)).toList());
    }

    public static Remark of(String text, String advice, String option, String... values) {
        return of(text, advice, option, List.of(values));
    }

    public Remark with(List<Map<String, String>> fewer) {
        return fewer.isEmpty() && !choices.isEmpty() ? of(text) : new Remark(text, advice, fewer);
    }

    @Override
    public String toString() {
        return advice.isEmpty() ? text : text + "; " + advice;
    }
}
