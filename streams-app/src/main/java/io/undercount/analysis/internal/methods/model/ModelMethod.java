package io.undercount.analysis.internal.methods.model;

import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Carries a region's cases and travel to the scenarios that name it, and fits those. */
public final class ModelMethod implements Method {
    private static final List<String> INPUTS = Stream.concat(
                    DailyFeed.INPUTS.stream(), Stream.of(Keys.prefix(Feed.TRAVEL)))
            .toList();

    private final ModelAnalysis models;
    private final Hierarchy hierarchy;

    public ModelMethod(Settings settings, Hierarchy hierarchy) {
        this.hierarchy = hierarchy;
        models = new ModelAnalysis(settings);
    }

    @Override
    public List<Job> jobs(Subject subject) {
        return switch (subject.kind()) {
            case REGION ->
                List.of(new Job(
                        "model-input",
                        INPUTS,
                        (state, findings) -> models.passOn(hierarchy.region(state), hierarchy::subjectOf, findings)));
            case SCENARIO ->
                List.of(new Job("model", Job.EVERYTHING, (state, findings) -> models.analyse(state, findings)));
            case CASE, FEED, TOTALS, OUTLOOK, SIBLINGS -> List.of();
        };
    }

    public Map<String, String> scenarios() {
        return models.texts();
    }

    @Override
    public String fingerprint() {
        return models.fingerprint();
    }
}
