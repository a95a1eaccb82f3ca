package io.undercount.text.internal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Words messages. In a sentence, {@code {0}} stands for the first argument, and {@code {0,style}} gives it a style:
 *
 * <ul>
 *   <li>{@code count} and {@code tally} are numbers of people, with and without separators, which may be hidden
 *   <li>{@code whole} is any other whole number, {@code significant} has two digits, and {@code .1f} is as in printf
 *   <li>{@code term} is a word that is translated
 *   <li>{@code list} names the first few items and {@code all} every one; {@code clauses} puts semicolons between them,
 *       {@code aside} brackets around those, and {@code comma} a comma before each
 * </ul>
 *
 * @param hideBelow numbers of people from 1 to below this are shown as less than it
 */
public record Sentences(Language language, int hideBelow) {
    public static final Sentences ENGLISH = new Sentences(Language.EN, 0);

    private static final int MAX_NAMED = 6;
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\d)(?:,([^}]+))?}");

    /** In a name, these would reorder or break the sentence around it. */
    private static final Pattern REORDERING =
            Pattern.compile("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069\\u200E\\u200F\\u061C]");

    private static final Map<Language, Map<Code, Part[]>> TEMPLATES = Stream.of(Language.values())
            .collect(Collectors.toMap(language -> language, language -> new ConcurrentHashMap<>()));

    /** A sentence up to a placeholder, and that placeholder; at its end, the argument is -1. */
    private record Part(String text, int argument, String style) {}

    public static String printable(String text) {
        return StringUtils.isAsciiPrintable(text)
                ? text
                : REORDERING.matcher(text).replaceAll("\uFFFD");
    }

    public String of(Message message) {
        Part[] parts = requireNonNull(TEMPLATES.get(language))
                .computeIfAbsent(message.code(), code -> parts(text(code.key())));
        StringBuilder sentence = new StringBuilder();
        for (Part part : parts) {
            sentence.append(part.text())
                    .append(
                            part.argument() < 0
                                    ? ""
                                    : styled(message.arguments().get(part.argument()), part.style()));
        }
        return sentence.toString();
    }

    private static Part[] parts(String template) {
        List<Part> parts = new ArrayList<>();
        int done = 0;
        for (Matcher next = PLACEHOLDER.matcher(template); next.find(); done = next.end()) {
            parts.add(new Part(
                    template.substring(done, next.start()),
                    Integer.parseInt(next.group(1)),
                    Objects.toString(next.group(2), "")));
        }
        parts.add(new Part(template.substring(done), -1, ""));
        return parts.toArray(Part[]::new);
    }

    private String text(String key) {
        return language.messages().getString(key);
    }

    private String styled(Object argument, String style) {
        if (argument instanceof Message message) {
            return of(message);
        } else if (argument instanceof List<?> items) {
            return joined(items.stream().map(item -> styled(item, "")).toList(), style);
        } else if (argument instanceof Number number && !style.isEmpty()) {
            return figure(number.doubleValue(), style);
        }
        return style.equals("term") ? text("term." + argument) : argument.toString();
    }

    private String joined(List<String> items, String style) {
        if (items.isEmpty()) {
            return "";
        }
        return switch (style) {
            case "list" -> list(items);
            case "all" -> items.stream().reduce(this::and).orElseThrow();
            case "clauses" -> String.join("; ", items);
            case "aside" -> " (" + String.join("; ", items) + ")";
            case "comma" -> ", " + String.join(", ", items);
            default -> String.join("", items);
        };
    }

    /** As in "a, b and c", or "a, b, c, d, e and 9 more". */
    private String list(List<String> names) {
        int last = Math.min(names.size(), MAX_NAMED) - 1;
        String end = names.size() > MAX_NAMED ? of(Code.LIST_MORE.with(names.size() - last)) : names.get(last);
        return last == 0 ? end : and(String.join(", ", names.subList(0, last)), end);
    }

    private String and(String one, String other) {
        return of(Code.LIST_AND.with(one, other));
    }

    private String figure(double value, String style) {
        long whole = Math.round(value);
        if ((style.equals("count") || style.equals("tally")) && whole != 0 && Math.abs(whole) < hideBelow) {
            return "<" + hideBelow;
        }
        return switch (style) {
            case "tally" -> Long.toString(whole);
            case "count", "whole" ->
                Math.abs(whole) < 1000 ? Long.toString(whole) : String.format(language.locale(), "%,d", whole);
            case "significant" -> {
                BigDecimal rounded = new BigDecimal(value, new MathContext(2));
                yield String.format(language.locale(), "%." + Math.max(0, rounded.scale()) + "f", rounded);
            }
            default -> String.format(language.locale(), "%" + style, value);
        };
    }
}
