package io.undercount.connectors.cell;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A number as it was spelt.
 *
 * @param digits with a point for the decimal mark, or for the one mark that may be either
 * @param decimalMark the decimal mark that the spelling proves, or 0
 * @param doubtfulMark the mark of a spelling such as 1.234, which is a decimal or a thousands mark; or 0
 */
public record Numeral(String digits, char decimalMark, char doubtfulMark) {
    private static final int LONGEST = 60;
    private static final char NONE = 0;
    private static final Pattern SIGNED = Pattern.compile("-(.+)|\\((.+)\\)|(.+)-|\\+?(.+)");
    private static final Pattern SCIENTIFIC = Pattern.compile("\\d+([.,]\\d*)?[eE][+-]?\\d{1,2}");
    private static final Pattern DOUBTFUL = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}");
    private static final Pattern PLAIN = Pattern.compile("\\d+|\\d*([.,])\\d+");

    /** Groups are of three digits, or of two before the last, as in India. */
    private static final Pattern GROUPED =
            Pattern.compile("[1-9]\\d{0,2}([., '’])(?:\\d{2,3}\\1)*\\d{3}(?:(?!\\1)([.,])\\d+)?");

    /** Empty if the text is no number. */
    public static Optional<Numeral> of(String text) {
        Matcher signed = SIGNED.matcher(Text.narrow(text));
        if (text.length() > LONGEST || !signed.matches()) {
            return Optional.empty();
        }
        String sign = signed.group(4) == null ? "-" : "";
        String body = IntStream.rangeClosed(1, 4)
                .mapToObj(signed::group)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        String pointed = sign + body.replace(',', '.');
        Matcher doubtful = DOUBTFUL.matcher(body);
        Matcher plain = PLAIN.matcher(body);
        Matcher grouped = GROUPED.matcher(body);
        if (SCIENTIFIC.matcher(body).matches()) {
            return Optional.of(new Numeral(pointed, NONE, NONE));
        } else if (doubtful.matches()) {
            return Optional.of(new Numeral(pointed, NONE, doubtful.group(1).charAt(0)));
        } else if (plain.matches()) {
            return Optional.of(new Numeral(
                    pointed, plain.group(1) == null ? NONE : plain.group(1).charAt(0), NONE));
        } else if (grouped.matches()) {
            return Optional.of(new Numeral(
                    sign + body.replace(grouped.group(1), "").replace(',', '.'),
                    other(grouped.group(1).charAt(0)),
                    NONE));
        }
        return Optional.empty();
    }

    /** The quick way, for digits alone; -1 for all else. */
    public static long simple(String text) {
        return text.length() < 19 && Text.isDigits(text) ? Long.parseLong(text) : -1;
    }

    /** A comma for a point, and a point for a comma. */
    public static char other(char mark) {
        return switch (mark) {
            case '.' -> ',';
            case ',' -> '.';
            default -> NONE;
        };
    }

    /** The file's decimal mark is asked for only if the value depends on it. */
    public BigDecimal value(Supplier<Character> filesDecimalMark) {
        boolean thousands = doubtfulMark != NONE && filesDecimalMark.get() != doubtfulMark;
        return new BigDecimal(thousands ? digits.replace(".", "") : digits);
    }
}
