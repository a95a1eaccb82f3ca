package io.undercount.analysis;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Rounds;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Subject;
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
import org.apache.avro.specific.SpecificRecord;

/** The analysis without a broker: it takes all reports, then gives the rows that the service would end up with. */
public final class BatchAnalysis {
    private final Analysis analysis;
    private final LocalDate today;
    private final Map<Subject, Dossier> dossiers = new LinkedHashMap<>();

    public BatchAnalysis(Analysis analysis, LocalDate today) {
        this.today = today;
        this.analysis = analysis;
    }

    public void add(Report report) {
        Filing filing = Analysis.file(report);
        dossier(filing.subject())
                .chunks()
                .computeIfAbsent(filing.chunk(), name -> new Chunk())
                .add(filing);
    }

    /** What is known of each region, with the reports of its aliases. */
    public List<Dossier> regions() {
        rows(Catalogue.REJECTED);
        return dossiers.values().stream()
                .filter(dossier -> dossier.subject().kind() == Subject.Kind.REGION
                        && !analysis.methods().isAlias(dossier.subject()))
                .map(analysis.methods()::withAliases)
                .toList();
    }

    /** What to tell of each alias or merge that loses counts. Ask after any rows. */
    public List<String> aliasClashes() {
        return dossiers.values().stream()
                .flatMap(dossier -> analysis.methods().aliasClashes(dossier).stream())
                .toList();
    }

    /** All that is known of a subject, once the others have passed it theirs. */
    public Dossier dossierOf(Subject subject) {
        rows(Catalogue.REJECTED);
        return dossier(subject);
    }

    /** The rows of one kind, in the order of their keys. */
    public <V extends SpecificRecord> List<V> rows(ResultKind<V> kind) {
        boolean needsFits = Set.of(Catalogue.MODEL_ESTIMATES, Catalogue.MODEL_DAYS, Catalogue.ALERTS)
                .contains(kind);
        List<Map.Entry<String, V>> rows = new ArrayList<>();
        Rounds.run(
                        dossiers.keySet(),
                        subject -> needsFits || subject.kind() != Subject.Kind.SCENARIO,
                        subject -> dossier(subject).contributions(),
                        subject -> outcome(subject, kind))
                .stream()
                .filter(found -> !found.isEmpty())
                // A subject's rows are nearly in order, and so are all once the subjects are.
                .sorted(Comparator.comparing(found -> found.get(0).getKey(), Keys.ORDER))
                .forEach(rows::addAll);
        rows.sort(Map.Entry.comparingByKey(Keys.ORDER));
        return rows.stream().map(Map.Entry::getValue).toList();
    }

    private <V extends SpecificRecord> Rounds.Outcome<List<Map.Entry<String, V>>> outcome(
            Subject subject, ResultKind<V> kind) {
        Findings findings = analysis.analyse(requireNonNull(dossiers.get(subject)), today, List.of(kind));
        Map<String, V> rows = new LinkedHashMap<>();
        findings.rows(kind).forEach(row -> rows.put(kind.keyOf(row), row));
        return new Rounds.Outcome<>(List.copyOf(rows.entrySet()), findings.contributions());
    }

    private Dossier dossier(Subject subject) {
        return dossiers.computeIfAbsent(subject, Dossier::new);
    }
}
