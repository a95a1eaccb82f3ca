package io.undercount.analysis.internal.methods.ascertainment;

import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.series.SignalSample;
import io.undercount.analysis.ledger.Subject;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.stream.Stream;

/** The share of infections that is reported, from a region's daily cases and deaths, and its falls against signals. */
public record AscertainmentMethod(Settings settings, Hierarchy hierarchy) implements Method {

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION
                ? List.of(
                        new Job(
                                "ascertainment",
                                DailyFeed.INPUTS,
                                (state, findings) -> AscertainmentAnalysis.analyse(
                                        subject.name(),
                                        () -> hierarchy.region(state).daily(),
                                        settings,
                                        findings)),
                        new Job(
                                "signals",
                                Stream.concat(DailyFeed.INPUTS.stream(), Stream.of(SignalSample.CHUNKS))
                                        .toList(),
                                (state, findings) ->
                                        new SignalAlerts(hierarchy.region(state), settings).addTo(findings)))
                : List.of();
    }
}
