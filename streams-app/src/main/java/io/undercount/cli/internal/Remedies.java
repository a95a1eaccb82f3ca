package io.undercount.cli.internal;

import io.undercount.connectors.internal.Question;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The whole commands that would settle what a file has left in doubt. */
public final class Remedies {
    private static final Pattern INPUT = Pattern.compile("--(sari|cases|hcw|travel|signals)(=.*)?", Pattern.DOTALL);
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\d_./:=,@%+-]+");

    private Remedies() {}

    /** Options apply to every file of a call, so the other files are left out. */
    public static List<String> of(Question question, List<String> arguments) {
        List<String> call = new ArrayList<>(List.of("undercount"));
        boolean several = arguments.stream().filter(INPUT.asMatchPredicate()).count() > 1;
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            List<String> words = INPUT.matcher(word).matches() && !word.contains("=") && rest.hasNext()
                    ? List.of(word, rest.next())
                    : List.of(word);
            String source = words.get(words.size() - 1).replaceFirst("^--\\w+=", "");
            if (!several
                    || !INPUT.matcher(word).matches()
                    || source.startsWith(question.file())
                    || (source.equals("-") && question.file().equals("standard input"))) {
                call.addAll(words);
            }
        }
        List<String> lines = new ArrayList<>();
        question.answers()
                .forEach(flags -> lines.add("  "
                        + Stream.concat(call.stream(), flags.stream())
                                .map(Remedies::quoted)
                                .collect(Collectors.joining(" "))));
        if (!lines.isEmpty()) {
            lines.add(
                    0,
                    (lines.size() > 1
                                    ? "The one of these that is true of the file reads it"
                                    : question.answers().get(0).stream().anyMatch(Remedies::isChoice)
                                            ? "With one true choice in place of each list in braces, this reads it"
                                            : "If that is so, this reads it")
                            + (several ? ", by itself:" : ":"));
        }
        return lines;
    }

    private static String quoted(String word) {
        return PLAIN.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    private static boolean isChoice(String word) {
        return word.startsWith("{--");
    }
}
