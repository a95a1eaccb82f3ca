package io.undercount.analysis.internal.engine;

import io.undercount.analysis.findings.Findings;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A method's work on one series, or on a few that it needs together. A job is run, is published and fails on its own.
 *
 * @param id unique within its subject. It is stored with what the job has sent, so it must not change.
 * @param reads the prefixes of the chunks and contributions whose changes make it due
 */
public record Job(String id, List<String> reads, BiConsumer<SubjectState, Findings> work) {
    public static final List<String> EVERYTHING = List.of("");
}
