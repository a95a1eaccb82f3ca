package io.undercount.analysis.findings;

import io.undercount.analysis.findings.internal.DeferredRows;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.schemas.ResultKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Everything that holds for one subject. What is not in here no longer holds. */
public final class Findings {
    private final Map<ResultKind<?>, List<SpecificRecord>> rows = new LinkedHashMap<>();
    private final Map<ResultKind<?>, List<DeferredRows<?>>> deferred = new LinkedHashMap<>();
    private final List<Contribution> contributions = new ArrayList<>();

    private final List<ResultKind<?>> wanted;

    /** Rows of other kinds than those {@code wanted} may be left out. */
    public Findings(List<ResultKind<?>> wanted) {
        this.wanted = wanted;
    }

    public boolean wants(ResultKind<?> kind) {
        return wanted.contains(kind);
    }

    public <V extends SpecificRecord> void add(ResultKind<V> kind, V row) {
        rows.computeIfAbsent(kind, unused -> new ArrayList<>()).add(row);
    }

    public void add(Contribution contribution) {
        contributions.add(contribution);
    }

    /** For the analysis' own methods. The class is internal, and may change. */
    public <V extends SpecificRecord> void defer(ResultKind<V> kind, DeferredRows<V> some) {
        deferred.computeIfAbsent(kind, unused -> new ArrayList<>()).add(some);
    }

    public <V extends SpecificRecord> List<V> rows(ResultKind<V> kind) {
        List<V> found = new ArrayList<>();
        Consumer<SpecificRecord> add = row -> found.add(kind.topic().type().cast(row));
        visit(kind, add, some -> some.rows().forEach(add));
        return Collections.unmodifiableList(found);
    }

    /** As {@link #rows}, but it leaves the deferred ones unmade. That class is internal, and may change. */
    public void visit(ResultKind<?> kind, Consumer<SpecificRecord> made, Consumer<DeferredRows<?>> unmade) {
        deferred.getOrDefault(kind, List.of()).forEach(unmade);
        rows.getOrDefault(kind, List.of()).forEach(made);
    }

    public List<Contribution> contributions() {
        return Collections.unmodifiableList(contributions);
    }
}
