package io.undercount.analysis.internal.engine;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** All that is known of one subject in one analysis: its reports, what others have passed to it, and what has changed. */
public final class SubjectState {
    private final Subject subject;
    private final Lookup<Chunk> chunks;
    private final Lookup<byte[]> contributions;
    private final Changes changes;
    private final Checkpoints checkpoints;
    private final LocalDate today;
    private final Map<Class<?>, Object> shared = new HashMap<>();

    public SubjectState(
            Subject subject,
            Lookup<Chunk> chunks,
            Lookup<byte[]> contributions,
            Changes changes,
            Checkpoints checkpoints,
            LocalDate today) {
        this.subject = subject;
        this.chunks = chunks;
        this.contributions = contributions;
        this.changes = changes;
        this.checkpoints = checkpoints;
        this.today = today;
    }

    /** In memory, to be analysed from nothing. */
    public static SubjectState of(
            Subject subject,
            SortedMap<String, Chunk> chunks,
            SortedMap<String, byte[]> contributions,
            LocalDate today) {
        return new SubjectState(
                subject, Lookup.of(chunks), Lookup.of(contributions), Changes.all(), Checkpoints.discarded(), today);
    }

    public Subject subject() {
        return subject;
    }

    /** Its own reports. A chunk must not be changed. */
    public Lookup<Chunk> chunks() {
        return chunks;
    }

    public Lookup<byte[]> contributions() {
        return contributions;
    }

    public Changes changes() {
        return changes;
    }

    public Checkpoints checkpoints() {
        return checkpoints;
    }

    /** Only silence may depend on it. */
    public LocalDate today() {
        return today;
    }

    /** The periods of the series whose chunks' names start with {@code prefix}. */
    public <T extends Comparable<T>> List<Period<T>> periods(String prefix, Function<Unpacker, T> reader) {
        return Period.listOf(chunks.under(prefix).values(), reader);
    }

    /** What its jobs work out once and share. */
    public <T> T shared(Class<T> type, Supplier<T> maker) {
        return type.cast(shared.computeIfAbsent(type, unused -> maker.get()));
    }
}
