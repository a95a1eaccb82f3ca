package io.undercount.connectors.internal.profile;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Resources;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the words of a column's name, or of an indicator's, say.
 *
 * @param unknownWords how many of them say nothing that is known
 */
public record Meaning(Set<Trait> traits, int unknownWords) {
    private static final Map<String, Set<Trait>> WORDS = words();
    private static final int LONGEST_NAME = 200;
    private static final int LONGEST_PHRASE = 4;
    private static final int SHORTEST_PART = 3;
    private static final int MAX_PARTS = 3;
    private static final Pattern MARKS = Pattern.compile("\\p{M}");
    private static final Pattern SPACES = Pattern.compile("[^\\p{L}\\d]+");
    private static final Pattern BREAKS = Pattern.compile(
            "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");

    private static Map<String, Set<Trait>> words() {
        Map<String, Set<Trait>> words = new HashMap<>();
        for (String line : Resources.lines(Meaning.class, "words.txt")) {
            List<String> parts = List.of(line.split(" ", -1));
            parts.stream()
                    .skip(1)
                    .forEach(word -> words.computeIfAbsent(Text.folded(word), none -> EnumSet.noneOf(Trait.class))
                            .add(Trait.valueOf(parts.get(0))));
        }
        return words;
    }

    public static Meaning of(String name) {
        String plain = MARKS.matcher(Normalizer.normalize(
                        name.substring(0, Math.min(name.length(), LONGEST_NAME)).replace("%", " percent "),
                        Normalizer.Form.NFKD))
                .replaceAll("");
        List<String> words = SPACES.splitAsStream(plain)
                .filter(word -> !word.isEmpty())
                .flatMap(word -> isKnown(word) && !BREAKS.splitAsStream(word).allMatch(Meaning::isKnown)
                        ? Stream.of(word)
                        : BREAKS.splitAsStream(word))
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        int unknown = 0;
        int at = 0;
        while (at < words.size()) {
            int length = Math.min(LONGEST_PHRASE, words.size() - at);
            while (length > 1 && !WORDS.containsKey(String.join("", words.subList(at, at + length)))) {
                length--;
            }
            Optional<Set<Trait>> found = compound(String.join("", words.subList(at, at + length)), MAX_PARTS);
            found.ifPresent(traits::addAll);
            unknown += found.isEmpty() ? 1 : 0;
            at += length;
        }
        return new Meaning(traits, unknown);
    }

    private static boolean isKnown(String word) {
        return compound(word.toLowerCase(Locale.ROOT), MAX_PARTS).isPresent();
    }

    /** A word, or a few written as one, such as "newcases". */
    private static Optional<Set<Trait>> compound(String word, int mostParts) {
        Set<Trait> whole = WORDS.get(word);
        int shortest = word.charAt(0) > 0x2E80 ? 1 : SHORTEST_PART;
        for (int cut = word.length() - shortest; whole == null && mostParts > 1 && cut >= shortest; cut--) {
            Set<Trait> head = WORDS.get(word.substring(0, cut));
            Optional<Set<Trait>> tail = head == null ? Optional.empty() : compound(word.substring(cut), mostParts - 1);
            if (head != null && tail.isPresent()) {
                whole = EnumSet.copyOf(head);
                whole.addAll(tail.get());
            }
        }
        return Optional.ofNullable(whole);
    }

    /** Whether it has any of these. */
    public boolean has(Trait... some) {
        return Stream.of(some).anyMatch(traits::contains);
    }

    public List<Trait> pathogens() {
        return Stream.of(Trait.COVID, Trait.INFLUENZA, Trait.RSV)
                .filter(traits::contains)
                .toList();
    }

    /** Whether it is a rate or a share, and so no count. */
    public boolean isRate() {
        return has(Trait.RATE, Trait.PERCENT);
    }
}
