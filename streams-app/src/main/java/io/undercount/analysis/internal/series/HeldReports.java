package io.undercount.analysis.internal.series;

import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.schemas.Report;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reports in memory. */
public final class HeldReports implements Reports {
    private final Map<Subject, SortedMap<String, Chunk>> chunks = new HashMap<>();

    public void add(Report report) {
        add(Observations.of(report));
    }

    public void add(Observation observation) {
        chunks.computeIfAbsent(observation.subject(), subject -> new TreeMap<>())
                .computeIfAbsent(observation.chunk(), name -> new Chunk())
                .add(observation);
    }

    @Override
    public Collection<Subject> subjects() {
        return chunks.keySet();
    }

    @Override
    public List<String> chunksOf(Subject subject) {
        return List.copyOf(
                chunks.getOrDefault(subject, Collections.emptySortedMap()).keySet());
    }

    @Override
    public Chunk chunk(Subject subject, String name) {
        return chunks.getOrDefault(subject, Collections.emptySortedMap()).getOrDefault(name, new Chunk());
    }
}
