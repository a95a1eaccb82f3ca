package io.undercount.connectors;

import io.undercount.connectors.internal.Question;
import io.undercount.connectors.layout.Binding;
import io.undercount.connectors.layout.Recognition;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Reads a file of any known form and layout. A bad row is set aside with its line; an ambiguous file is refused whole. */
public final class ReportReader {
    private static final int MOST_QUESTIONS = 6;

    private ReportReader() {}

    /**
     * Reads all of a document, in memory that hardly grows with it.
     *
     * @param now no period may lie after this
     * @throws UnreadableInputException if it cannot be read, or can be read in two ways
     */
    public static Reading read(Document document, Feed feed, ReadOptions options, Instant now) {
        try {
            return once(document, feed, options, now);
        } catch (Question first) {
            throw withLaterDoubts(
                    first, more -> once(document, feed, more.over(options), now).close());
        } finally {
            document.release();
        }
    }

    /** Reads on as if each doubt had been settled, to find those that would come after it. */
    private static Question withLaterDoubts(Question first, Consumer<ReadOptions> trial) {
        Question all = first;
        while (all.doubts().size() < MOST_QUESTIONS && all.doubts().stream().allMatch(ReportReader::canBeAssumed)) {
            Map<String, String> assumed = new HashMap<>();
            all.doubts().forEach(doubt -> assumed.putAll(doubt.choices().get(0)));
            assumed.replace("value.epi_year", "YEAR", "2020");
            try {
                trial.accept(ReadOptions.trusted(assumed));
                return all;
            } catch (Question later) {
                if (later.doubts().stream()
                        .anyMatch(doubt -> doubt.choices().stream()
                                .anyMatch(choice -> assumed.entrySet().containsAll(choice.entrySet())))) {
                    return all;
                }
                all = all.and(later);
            } catch (UnreadableInputException e) {
                return all;
            }
        }
        return all;
    }

    /** With the wrong column, later doubts would be false ones. */
    private static boolean canBeAssumed(Question.Doubt doubt) {
        return doubt.choices().size() == 1
                || (!doubt.choices().isEmpty()
                        && doubt.choices().get(0).keySet().stream().noneMatch(key -> key.startsWith("column.")));
    }

    private static Reading once(Document document, Feed feed, ReadOptions options, Instant now) {
        try {
            Binding binding = Recognition.of(document, feed, options);
            BiFunction<Binding, Boolean, Tally> tallies = (each, settled) -> new Tally(document.name(), each, settled);
            Reading reading = binding.read(now, tallies).reading();
            Summary summary = reading.summary();
            if (summary.accepted() + summary.rejected() > 0 || summary.skipped() == 0) {
                return reading;
            }
            Optional<Binding> aggregates = binding.aggregatesOnly();
            if (aggregates.isEmpty() && binding.options().get("signature").isEmpty()) {
                return reading;
            }
            reading.close();
            return aggregates
                    .orElseThrow(() -> new UnreadableInputException(
                            document.name(), "none of its rows can be read: " + String.join("; ", summary.notes())))
                    .read(now, tallies)
                    .reading();
        } catch (IOException e) {
            throw new UnreadableInputException(document.name(), e);
        }
    }
}
