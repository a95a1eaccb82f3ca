package io.undercount.api.internal.situation;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.api.view.ResultView;
import io.undercount.situation.internal.Results;
import io.undercount.situation.internal.Snapshot;
import io.undercount.situation.internal.Statuses;
import io.undercount.topology.Cluster;
import java.time.LocalDate;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** The results as they were on a date. One date is analysed at a time, and kept until a report comes. */
public final class PastResults {
    private final ResultView view;
    private final Analysis analysis;
    private final InputTopics inputs;
    private final Statuses present;
    private @Nullable Kept kept;

    private record Kept(LocalDate day, long version, Statuses statuses) {}

    public PastResults(ResultView view, Analysis analysis, Cluster cluster, Admin admin) {
        this.view = view;
        this.analysis = analysis;
        inputs = new InputTopics(cluster, admin);
        present = new Statuses(view.results(), view.versions()::of);
    }

    /** The present results if there is no date. */
    public Results on(@Nullable LocalDate day) {
        return statusesOn(day).results();
    }

    Statuses statusesOn(@Nullable LocalDate day) {
        return day == null ? present : snapshot(day, view.versions().ofReports());
    }

    public Reports reportsOn(@Nullable LocalDate day) {
        return day == null ? view.results().reports() : new ReportsAsOf(view, inputs, day);
    }

    private synchronized Statuses snapshot(LocalDate day, long leastVersion) {
        if (kept == null || !kept.day().equals(day) || kept.version() < leastVersion) {
            kept = null;
            long version = view.versions().ofReports();
            kept = new Kept(day, version, new Statuses(new Snapshot(analysis, reportsOn(day), day), region -> 0));
        }
        return kept.statuses();
    }
}
