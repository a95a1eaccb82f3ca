package io.undercount.analysis;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.analysis.model.Scenario;
import io.undercount.analysis.model.ScenarioData;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The analysis without a broker: it takes all reports, then gives the rows that the service would end up with. */
public final class BatchAnalysis {
    private final Methods methods;
    private final HeldReports reports;
    private final Batch batch;

    public BatchAnalysis(Analysis analysis, LocalDate today) {
        this(analysis, new HeldReports(), today);
    }

    /** With reports that are there already. Their class is internal, and may change. */
    public BatchAnalysis(Analysis analysis, HeldReports reports, LocalDate today) {
        this.reports = reports;
        methods = analysis.methods();
        batch = new Batch(methods.runner(), reports, today, Long.MAX_VALUE);
    }

    public void add(Report report) {
        reports.add(report);
    }

    /** Each region, with the reports of its aliases. The class is internal, and may change. */
    public Stream<Region> joinedRegions() {
        rows(Catalogue.REJECTED);
        return batch.subjects().stream()
                .filter(subject -> subject.kind() == Subject.Kind.REGION && !methods.isAlias(subject))
                .map(batch::state)
                .map(methods.hierarchy()::region);
    }

    /**
     * What is known of each region, with the reports of its aliases.
     *
     * @deprecated It gives {@link Dossier}s.
     */
    @Deprecated
    public List<Dossier> regions() {
        return joinedRegions().map(Dossiers::of).toList();
    }

    /** What to tell of each alias or merge that loses counts. Ask after any rows. */
    public List<String> aliasClashes() {
        return batch.subjects().stream()
                .flatMap(subject -> methods.aliasClashes(batch.state(subject)).stream())
                .toList();
    }

    /** What the reports have for a scenario that is among the settings. */
    public ScenarioData dataOf(Scenario scenario) {
        rows(Catalogue.REJECTED);
        return new ScenarioData(
                scenario,
                batch.state(ModelAnalysis.subject(scenario.name()))
                        .contributions()
                        .under(""));
    }

    /**
     * All that is known of a subject, once the others have passed it theirs.
     *
     * @deprecated It gives a {@link Dossier}. For a scenario, use {@link #dataOf}.
     */
    @Deprecated
    public Dossier dossierOf(Subject subject) {
        rows(Catalogue.REJECTED);
        return Dossiers.of(batch.state(subject));
    }

    /** The rows of one kind, in the order of their keys. */
    public <V extends SpecificRecord> List<V> rows(ResultKind<V> kind) {
        boolean needsFits = Set.of(
                        Catalogue.UNDERCOUNTS, Catalogue.MODEL_ESTIMATES, Catalogue.MODEL_DAYS, Catalogue.ALERTS)
                .contains(kind);
        List<Map.Entry<String, V>> rows = new ArrayList<>();
        batch
                .run(
                        subject -> needsFits || subject.kind() != Subject.Kind.SCENARIO,
                        List.of(kind),
                        findings -> byKey(findings, kind))
                .stream()
                .filter(found -> !found.isEmpty())
                // A subject's rows are nearly in order, and so are all once the subjects are.
                .sorted(Comparator.comparing(found -> found.get(0).getKey(), Keys.ORDER))
                .forEach(rows::addAll);
        rows.sort(Map.Entry.comparingByKey(Keys.ORDER));
        return rows.stream().map(Map.Entry::getValue).toList();
    }

    private static <V extends SpecificRecord> List<Map.Entry<String, V>> byKey(Findings findings, ResultKind<V> kind) {
        Map<String, V> rows = new LinkedHashMap<>();
        findings.rows(kind).forEach(row -> rows.put(kind.keyOf(row), row));
        return List.copyOf(rows.entrySet());
    }
}
