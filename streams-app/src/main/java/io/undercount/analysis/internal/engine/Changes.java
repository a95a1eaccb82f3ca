package io.undercount.analysis.internal.engine;

import io.undercount.schemas.internal.HeapShare;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which of a subject's inputs have changed since its last analysis. Where that is not known, any of them may have. */
public final class Changes {
    /** Old and new contributions are held up to this, and then all are taken to have changed. */
    private static final long MAX_BYTES = HeapShare.CHANGES.bytes();

    private @Nullable SortedSet<String> chunks;
    private @Nullable SortedMap<String, Replacement> contributions;
    private long bytes;

    /** A contribution as it was at the last analysis and as it is now; null where there was or is none. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Replacement(byte @Nullable [] before, byte @Nullable [] after) {}

    private Changes(@Nullable SortedSet<String> chunks, @Nullable SortedMap<String, Replacement> contributions) {
        this.chunks = chunks;
        this.contributions = contributions;
    }

    public static Changes none() {
        return new Changes(new TreeSet<>(), new TreeMap<>());
    }

    public static Changes all() {
        return new Changes(null, null);
    }

    public void addAll() {
        chunks = null;
        contributions = null;
    }

    public void addChunk(String name) {
        if (chunks != null) {
            chunks.add(name);
        }
    }

    public void addContribution(String name, byte @Nullable [] before, byte @Nullable [] after) {
        if (contributions == null) {
            return;
        }
        Replacement earlier = contributions.get(name);
        contributions.put(name, new Replacement(earlier == null ? before : earlier.before(), after));
        bytes += earlier != null || after == null ? 0 : 2L * after.length;
        if (bytes > MAX_BYTES) {
            addAll();
        }
    }

    /** The same contributions, where any chunk may have changed. */
    public Changes withAllChunks() {
        return new Changes(null, contributions);
    }

    public boolean isAll() {
        return chunks == null && contributions == null;
    }

    /** The names that have a prefix; empty if they are not known. */
    public Optional<Set<String>> chunks(String prefix) {
        return Optional.ofNullable(chunks).map(all -> all.subSet(prefix, prefix + Character.MAX_VALUE));
    }

    /** Those whose names have a prefix; empty if they are not known. */
    public Optional<SortedMap<String, Replacement>> contributions(String prefix) {
        return Optional.ofNullable(contributions).map(all -> all.subMap(prefix, prefix + Character.MAX_VALUE));
    }

    /** Whether a chunk or a contribution with one of these prefixes may have changed. */
    public boolean touches(List<String> prefixes) {
        return chunks == null
                || contributions == null
                || prefixes.stream()
                        .anyMatch(prefix -> !chunks(prefix).orElseThrow().isEmpty()
                                || !contributions(prefix).orElseThrow().isEmpty());
    }
}
