package io.undercount.api.internal.loads;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a region's name in texts, but not as a part of another region's. */
final class Mentions {
    private final Pattern own;
    private final List<Pattern> longer;

    Mentions(String region, Stream<String> all) {
        own = asWord(region);
        longer = all.distinct()
                .filter(name -> !name.equals(region) && own.matcher(name).find())
                .map(Mentions::asWord)
                .toList();
    }

    private static Pattern asWord(String name) {
        return Pattern.compile("(?<![\\p{L}\\d])" + Pattern.quote(name) + "(?![\\p{L}\\d])");
    }

    List<String> without(List<String> texts) {
        return texts.stream().filter(text -> !areIn(text)).toList();
    }

    private boolean areIn(String text) {
        String rest = text;
        for (Pattern other : longer) {
            rest = other.matcher(rest).replaceAll(" ");
        }
        return own.matcher(rest).find();
    }
}
