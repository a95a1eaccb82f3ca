package io.undercount.analysis.internal.methods.forecasts;

import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Catalogue;
import java.util.List;
import java.util.stream.Stream;

/** Siblings learn a model together, and pass it to each one's outlook, which forecasts its own series by it. */
public final class ForecastMethod implements Method {
    private static final List<Job> OF_SIBLINGS = Stream.of(Measure.values())
            .map(measure -> new Job(
                    "learning-" + measure,
                    List.of(OutlookInput.weeks(measure), OutlookInput.sizes(measure)),
                    (state, findings) -> new Siblings(state, measure).addTo(findings)))
            .toList();

    private static final List<Job> OF_OUTLOOK = Stream.of(Measure.values())
            .map(measure -> new Job(
                    "forecasts-" + measure,
                    List.of(OutlookInput.weeks(measure), OutlookInput.learnt(measure)),
                    (state, findings) -> {
                        if (findings.wants(Catalogue.FORECASTS)) {
                            new RegionForecasts(state, measure)
                                    .rows()
                                    .forEach(row -> findings.add(Catalogue.FORECASTS, row));
                        }
                    }))
            .toList();

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.SIBLINGS
                ? OF_SIBLINGS
                : subject.kind() == Subject.Kind.OUTLOOK ? OF_OUTLOOK : List.of();
    }
}
