package io.undercount.analysis.internal.methods.silence;

import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.ledger.Subject;
import io.undercount.settings.Settings;
import java.util.List;

/** Watches a feed's heartbeats. */
public record SilenceMethod(Settings settings) implements Method {

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.FEED
                ? List.of(new Job(
                        "silence",
                        Job.EVERYTHING,
                        (state, findings) -> new SilentSeries(state, settings).addAlerts(findings)))
                : List.of();
    }
}
