package io.undercount.analysis.internal.engine;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** All subjects' reports, wherever they are kept. */
public interface Reports {
    Collection<Subject> subjects();

    /** The names of a subject's chunks, in order. */
    List<String> chunksOf(Subject subject);

    /** It may be empty, and must not be changed. */
    Chunk chunk(Subject subject, String name);

    default SortedMap<String, Chunk> of(Subject subject) {
        SortedMap<String, Chunk> chunks = new TreeMap<>();
        chunksOf(subject).forEach(name -> chunks.put(name, chunk(subject, name)));
        chunks.values().removeIf(Chunk::isEmpty);
        return chunks;
    }

    default void forEach(Subject subject, Consumer<Observation> visitor) {
        chunksOf(subject)
                .forEach(name -> chunk(subject, name).forEachValue(subject, name, (first, last) -> {
                    visitor.accept(first);
                    visitor.accept(last);
                }));
    }

    /** Those that pass a test, which is made anew for each chunk. */
    default Reports where(BiFunction<Subject, String, Predicate<Observation>> test) {
        Reports all = this;
        return new Reports() {
            @Override
            public Collection<Subject> subjects() {
                return all.subjects();
            }

            @Override
            public List<String> chunksOf(Subject subject) {
                return all.chunksOf(subject);
            }

            @Override
            public Chunk chunk(Subject subject, String name) {
                Predicate<Observation> passes = test.apply(subject, name);
                Chunk kept = new Chunk();
                all.chunk(subject, name)
                        .forEachValue(
                                subject,
                                name,
                                (first, last) ->
                                        Stream.of(first, last).filter(passes).forEach(kept::add));
                return kept;
            }
        };
    }
}
