package io.undercount.analysis.ledger;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * All that is known about one subject.
 *
 * @param chunks its own reports, by the chunks' names
 * @param contributions what other subjects have passed to it, by the contributions' names
 * @deprecated The analysis reads a subject lazily, through an internal class.
 */
@Deprecated
public record Dossier(Subject subject, SortedMap<String, Chunk> chunks, SortedMap<String, byte[]> contributions) {

    public Dossier(Subject subject) {
        this(subject, new TreeMap<>(), new TreeMap<>());
    }

    /** The periods of the series whose chunks' names start with {@code prefix}. */
    public <T extends Comparable<T>> List<Period<T>> series(String prefix, Function<Unpacker, T> reader) {
        return Period.listOf(startingWith(chunks, prefix).values(), reader);
    }

    /** The contributions whose names start with {@code prefix}, which ends in a slash. */
    public SortedMap<String, byte[]> contributed(String prefix) {
        return startingWith(contributions, prefix);
    }

    private static <V> SortedMap<String, V> startingWith(SortedMap<String, V> map, String prefix) {
        return map.subMap(prefix, prefix.substring(0, prefix.length() - 1) + (char) ('/' + 1));
    }
}
