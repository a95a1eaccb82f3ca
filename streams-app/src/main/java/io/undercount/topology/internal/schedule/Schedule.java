package io.undercount.topology.internal.schedule;

import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.ingest.BackfillDetector;
import io.undercount.topology.internal.store.DirtySubjects;
import io.undercount.topology.internal.store.DirtySubjects.Stage;
import io.undercount.topology.internal.store.ReportLedger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says which of a task's dirty subjects is analysed next. It serves them stage by stage. */
record Schedule(
        DirtySubjects dirty,
        ReportLedger ledger,
        BackgroundAnalyses background,
        WaitingBarriers barriers,
        ContributionBatches batches,
        List<BackfillDetector> backfills,
        InstanceBacklog backlog) {
    /** A feed or a scenario hears from many series, so it waits for more news. So does the rest of its stage, while reports keep coming. */
    private static final long REST_MS = 2_000;

    /** About how long a contribution takes to arrive. */
    private static final long SIBLINGS_MS = 300;

    /** Null if none is due. No subject rests while someone waits at a barrier. */
    DirtySubjects.@Nullable Entry next(long now) {
        boolean awaited = barriers.awaitResults();
        for (Stage stage : stagesDue(awaited, now)) {
            long rest = stage == Stage.FOLLOWER
                    ? backlog.restMillis(now)
                    : stage == Stage.BACKGROUND && backlog.isBusy(now) ? REST_MS : 0;
            for (DirtySubjects.Entry entry : dirty.waiting(stage)) {
                if (!awaited && isHeld(entry.since, now)) {
                    break;
                }
                boolean rested = awaited || now - entry.since >= (hearsFromMany(entry) ? REST_MS : rest);
                if (background.has(entry.subject) ? !background.isBusyFor(entry) : rested && isReady(entry, now)) {
                    return entry;
                }
            }
        }
        return null;
    }

    private List<Stage> stagesDue(boolean awaited, long now) {
        return !awaited && backlog.isBackgroundResting(now)
                ? List.of(Stage.REPORTED, Stage.FOLLOWER)
                : List.of(Stage.values());
    }

    private boolean isReady(DirtySubjects.Entry entry, long now) {
        return !background.isBusyFor(entry)
                && !ledger.isHalfWay(entry.subject)
                && !batches.mustWait(entry.subject, now)
                && !awaitsSenders(entry, now);
    }

    /**
     * Totals or siblings that went before the regions that were waiting already, or an outlook before its siblings, would send their
     * rows twice. Siblings send no end mark, since mostly they have no news.
     */
    private boolean awaitsSenders(DirtySubjects.Entry entry, long now) {
        return (entry.stage() == Stage.BACKGROUND && !backlog.isDoneUpTo(entry.since, false))
                || (entry.is(Subject.Kind.OUTLOOK)
                        && now - Math.max(entry.since, backlog.lastSentToOutlooksAt()) < SIBLINGS_MS
                        && (now - entry.since < REST_MS || !backlog.isBusy(now)));
    }

    private static boolean hearsFromMany(DirtySubjects.Entry entry) {
        return entry.is(Subject.Kind.FEED) || entry.is(Subject.Kind.SCENARIO);
    }

    /** Whether what has waited since a time waits on, because a back-fill is under way. */
    boolean isHeld(long since, long now) {
        return backfills.stream().anyMatch(backfill -> backfill.holds(since, now));
    }

    /** Tells the instance's other tasks how far this one has come. */
    void announce(int task, long now) {
        backlog.set(
                task,
                new InstanceBacklog.OfTask(
                        Math.min(ledger.busySince(), oldest(Stage.REPORTED, now)),
                        oldest(Stage.FOLLOWER, now),
                        dirty.waiting(Stage.FOLLOWER).size()));
    }

    private long oldest(Stage stage, long now) {
        for (DirtySubjects.Entry entry : dirty.waiting(stage)) {
            if (!batches.mustWait(entry.subject, now)) {
                return entry.since;
            }
        }
        return Long.MAX_VALUE;
    }
}
