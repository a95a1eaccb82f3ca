package io.undercount.analysis.internal.methods.undercounts;

import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.series.SignalSample;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Outcome;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.stream.Stream;

/** Passes a region's daily counts and signals to its totals, and makes those into rows. Other methods pass the rest. */
public final class UndercountMethod implements Method {
    private static final List<String> DAILY_INPUTS = Stream.concat(
                    DailyFeed.INPUTS.stream(), Stream.of(SignalSample.CHUNKS))
            .toList();

    private final List<Job> ofRegion;
    private final List<Job> ofTotals;

    public UndercountMethod(Settings settings, Hierarchy hierarchy) {
        ofRegion = List.of(new Job("daily-totals", DAILY_INPUTS, (state, findings) -> {
            if (findings.wants(Catalogue.UNDERCOUNTS)) {
                DailyInput.of(hierarchy.region(state), hierarchy, settings)
                        .ifPresent(
                                input -> findings.add(input.to(state.subject().name())));
            }
        }));
        ofTotals = Stream.of(Outcome.values())
                .map(outcome -> new Job("undercounts-" + outcome, RegionTotals.inputs(outcome), (state, findings) -> {
                    if (findings.wants(Catalogue.UNDERCOUNTS)) {
                        new OutcomeResults(
                                        state.shared(RegionTotals.class, () -> new RegionTotals(state, settings)),
                                        outcome)
                                .addTo(findings);
                    }
                }))
                .toList();
    }

    @Override
    public List<Job> jobs(Subject subject) {
        return switch (subject.kind()) {
            case REGION -> ofRegion;
            case TOTALS -> ofTotals;
            case CASE, FEED, SCENARIO, OUTLOOK, SIBLINGS -> List.of();
        };
    }
}
