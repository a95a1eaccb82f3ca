package io.undercount.connectors.cell;

import java.text.Normalizer;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/** A cell's text. */
public final class Text {
    private static final Pattern FOOTNOTE = Pattern.compile("(?<=[^¹²³⁰⁴-⁹⁽⁾①-⑳])[¹²³⁰⁴-⁹⁽⁾①-⑳]+$");
    private static final Pattern NO_DIGIT = Pattern.compile("\\p{No}");

    private Text() {}

    /** Without padding, with plain spaces, and with accents composed. */
    public static String clean(String cell) {
        String text = cell.trim();
        return isAscii(text)
                ? text
                : Normalizer.normalize(
                        text.replace('\u00A0', ' ')
                                .replace('\u202F', ' ')
                                .replace("\u200B", "")
                                .replace("\uFEFF", "")
                                .strip(),
                        Normalizer.Form.NFC);
    }

    /** For comparing headers and keywords: lower-case letters and digits alone, without accents. */
    public static String folded(String text) {
        if (isFolded(text)) {
            return text;
        }
        StringBuilder kept = new StringBuilder(text.length());
        (isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFKD))
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(kept::appendCodePoint);
        return kept.toString().toLowerCase(Locale.ROOT);
    }

    /** With ASCII for full-width digits and signs, and without a footnote's mark, which would become a digit. */
    static String narrow(String text) {
        if (isAscii(text)) {
            return text;
        }
        String plain = FOOTNOTE.matcher(text).replaceFirst("").strip();
        return NO_DIGIT.matcher(plain).find()
                ? plain
                : Normalizer.normalize(plain, Normalizer.Form.NFKC).replace('\u2212', '-');
    }

    /** For an error. */
    public static String quoted(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "…" : text) + "'";
    }

    static boolean isDigits(String text) {
        return !text.isEmpty() && all(text, c -> c >= '0' && c <= '9');
    }

    private static boolean isFolded(String text) {
        return all(text, c -> (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'));
    }

    private static boolean isAscii(String text) {
        return all(text, c -> c < 128);
    }

    private static boolean all(String text, IntPredicate test) {
        for (int i = 0; i < text.length(); i++) {
            if (!test.test(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }
}
