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

/** What a job has found. Unless they are partial, whatever it found before and is not in here no longer holds. */
public final class Findings {
    private final Map<ResultKind<?>, List<SpecificRecord>> rows = new LinkedHashMap<>();
    private final Map<ResultKind<?>, List<String>> removed = new LinkedHashMap<>();
    private final List<Contribution> contributions = new ArrayList<>();

    private final List<ResultKind<?>> wanted;
    private boolean partial;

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

    /** Says that what the job found before still holds, unless it is added again or removed. */
    public void setPartial() {
        partial = true;
    }

    public boolean isPartial() {
        return partial;
    }

    /** The row or the alert with this key no longer holds, unless it is added too. */
    public void remove(ResultKind<?> kind, String key) {
        if (partial) {
            removed.computeIfAbsent(kind, unused -> new ArrayList<>()).add(key);
        }
    }

    public List<String> removed(ResultKind<?> kind) {
        return Collections.unmodifiableList(removed.getOrDefault(kind, List.of()));
    }

    /** The rows and contributions of others. */
    public void addAll(Findings others) {
        others.rows.forEach((kind, some) ->
                rows.computeIfAbsent(kind, unused -> new ArrayList<>()).addAll(some));
        contributions.addAll(others.contributions);
    }

    /** @deprecated Rows are no longer deferred. Use {@link #add}. */
    @Deprecated
    public <V extends SpecificRecord> void defer(ResultKind<V> kind, DeferredRows<V> some) {
        some.rows().forEach(row -> add(kind, row));
    }

    public <V extends SpecificRecord> List<V> rows(ResultKind<V> kind) {
        return rows.getOrDefault(kind, List.of()).stream()
                .map(kind.topic().type()::cast)
                .toList();
    }

    /** @deprecated Rows are no longer deferred. Use {@link #rows}. */
    @Deprecated
    public void visit(ResultKind<?> kind, Consumer<SpecificRecord> made, Consumer<DeferredRows<?>> unmade) {
        rows.getOrDefault(kind, List.of()).forEach(made);
    }

    public List<Contribution> contributions() {
        return Collections.unmodifiableList(contributions);
    }
}
