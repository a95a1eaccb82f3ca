package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.series.CountedCase;
import io.undercount.analysis.ledger.Subject;
import java.util.List;

/** Carries a worker's case to its region, and a region's daily series to its parent and to the watch for silence. */
public record DailyJobs(Hierarchy hierarchy) implements Method {
    @Override
    public List<Job> jobs(Subject subject) {
        return switch (subject.kind()) {
            case CASE ->
                List.of(new Job(
                        "case",
                        Job.EVERYTHING,
                        (state, findings) -> CountedCase.passOn(state, hierarchy::subjectOf, findings)));
            case REGION ->
                List.of(new Job("daily", DailyFeed.INPUTS, (state, findings) -> {
                    DailyFeed daily = hierarchy.region(state).daily();
                    daily.passToParent(hierarchy::subjectOf, findings);
                    daily.sendHeartbeats(findings);
                }));
            case FEED, SCENARIO, TOTALS, OUTLOOK, SIBLINGS -> List.of();
        };
    }
}
