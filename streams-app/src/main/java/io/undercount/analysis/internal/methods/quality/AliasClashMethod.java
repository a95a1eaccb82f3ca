package io.undercount.analysis.internal.methods.quality;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.Aliases;
import io.undercount.analysis.internal.series.DailyStatement;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.schemas.Catalogue;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/** Points out two names that an alias joins, but whose counts show two places. One's counts would silently replace the other's. */
public record AliasClashMethod(Aliases aliases) implements Method {
    /** A renamed region's history may be published again with revisions, but those are small. */
    private static final double LARGEST_REVISION = 0.25;

    private static final int LEAST_PERIODS = 5;

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION && aliases.hasOtherNames(subject)
                ? List.of(new Job(
                        "names",
                        Job.EVERYTHING,
                        (state, findings) -> alerts(state).forEach(alert -> findings.add(Catalogue.ALERTS, alert))))
                : List.of();
    }

    public List<Alert> alerts(SubjectState state) {
        if (state.subject().kind() != Subject.Kind.REGION || !aliases.hasOtherNames(state.subject())) {
            return List.of();
        }
        List<Alert> alerts = new ArrayList<>(new MergedChildren(aliases).alerts(state));
        NavigableMap<String, Map<String, Chunk>> names = Aliases.byName(state);
        names.forEach((one, its) -> names.headMap(one, false).forEach((other, others) -> {
            List<String> periods = aliases.placeOf(one).equals(aliases.placeOf(other))
                    ? clashes(state.subject(), its, others)
                    : List.of();
            if (!periods.isEmpty()) {
                String alias = one.equals(aliases.placeOf(one)) ? other : one;
                Message summary = Code.ALIAS_CLASH.with(other, one, periods.get(0), alias, aliases.placeOf(alias));
                alerts.add(new AlertDraft(
                                AlertRule.DATA_QUALITY,
                                state.subject().name(),
                                "names-" + other + "-" + one,
                                periods.get(0))
                        .until(periods.get(periods.size() - 1), true)
                        .evidence("periods", periods.size())
                        .build(Severity.WARNING, false, summary));
            }
        }));
        return alerts;
    }

    /** The periods in which they differ, if those are too many to be revisions or were reported at once. */
    private static List<String> clashes(Subject region, Map<String, Chunk> one, Map<String, Chunk> other) {
        List<String> far = new ArrayList<>();
        List<String> atOnce = new ArrayList<>();
        int shared = 0;
        for (String chunk : one.keySet().stream().filter(other::containsKey).toList()) {
            ReportValues<?> values = ReportValues.of(region, chunk);
            Map<Integer, ReportValues.Value> others = values.latest(requireNonNull(other.get(chunk)));
            for (ReportValues.Value a :
                    values.latest(requireNonNull(one.get(chunk))).values()) {
                ReportValues.Value b = others.get(a.period());
                double gap = b == null ? Double.NaN : gap(a, b);
                if (b != null && !Double.isNaN(gap)) {
                    shared++;
                    if (gap > 0 && a.last() == b.last() && a.last() != Observation.UNDATED) {
                        atOnce.add(values.label(a.period()));
                    }
                    if (gap > LARGEST_REVISION) {
                        far.add(values.label(a.period()));
                    }
                }
            }
        }
        return (far.size() >= LEAST_PERIODS && 2 * far.size() > shared ? far : atOnce)
                .stream().sorted().toList();
    }

    /** In the first count that both have, as a share of the greater. NaN if neither can replace a count of the other. */
    private static double gap(ReportValues.Value a, ReportValues.Value b) {
        for (String field : List.of("total", DailyStatement.CASES, "confirmed", DailyStatement.DEATHS)) {
            if (a.fields().get(field) instanceof Number one && b.fields().get(field) instanceof Number other) {
                // A name that is not yet or no longer in use may be filled with zeros, which do harm only if they are
                // the later.
                boolean compete = (one.doubleValue() > 0 || (one.doubleValue() == 0 && a.last() > b.last()))
                        && (other.doubleValue() > 0 || (other.doubleValue() == 0 && b.last() > a.last()));
                return compete
                        ? Math.abs(one.doubleValue() - other.doubleValue())
                                / Math.max(one.doubleValue(), other.doubleValue())
                        : Double.NaN;
            }
        }
        return Double.NaN;
    }
}
