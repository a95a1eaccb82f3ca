package io.undercount.topology.internal.schedule;

import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.store.DirtySubjects;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** What waits on all tasks of one instance. It has two stages: subjects with new reports, and the followers of those. */
public final class InstanceBacklog {
    /** While reports keep coming, followers wait so long that they take about a quarter of the time. */
    private static final int FOLLOWERS_REST = 3;

    /** Totals, seasons and forecasts then take a twentieth of it. Their rows cost Kafka as much again. */
    private static final int BACKGROUND_REST = 19;

    private static final long BUSY_MS = 250;

    /** Analyses that take longer leave the stream thread, so they hide no reports. */
    private static final long MOST_HIDDEN_MS = 1_000;

    private static final double GAIN = 0.05;

    private final Map<Integer, OfTask> tasks = new ConcurrentHashMap<>();
    private volatile long lastReportAt = Long.MIN_VALUE / 2;
    private final AtomicLong analysedSinceReportNanos = new AtomicLong();
    private volatile double followerMillis;
    private volatile long siblingsAnalysedAt;
    private final AtomicLong backgroundRestsUntilMicros = new AtomicLong();

    /** Since when the oldest of each stage has waited, of those that wait for no other task; and how many followers there are. */
    record OfTask(long reportedSince, long followingSince, int followers) {}

    void set(int task, OfTask backlog) {
        tasks.put(task, backlog);
    }

    void remove(int task) {
        tasks.remove(task);
    }

    /** Whether all of a stage that came by a time has been analysed. */
    boolean isDoneUpTo(long time, boolean followers) {
        return tasks.values().stream()
                .allMatch(task -> (followers ? task.followingSince() : task.reportedSince()) > time);
    }

    long lastSentToOutlooksAt() {
        return Math.max(lastReportAt, siblingsAnalysedAt);
    }

    void noteAnalysis(DirtySubjects.Entry entry, long nanos, long now) {
        if (entry.is(Subject.Kind.SIBLINGS)) {
            siblingsAnalysedAt = now + nanos / 1_000_000;
        }
        noteTime(entry.stage(), nanos, now);
    }

    void noteTime(DirtySubjects.Stage stage, long nanos, long now) {
        if (stage == DirtySubjects.Stage.FOLLOWER) {
            followerMillis = (1 - GAIN) * followerMillis + GAIN * nanos / 1e6;
        } else if (stage == DirtySubjects.Stage.REPORTED) {
            lastReportAt = now;
            analysedSinceReportNanos.set(0);
        } else if (isBusy(now)) {
            backgroundRestsUntilMicros.updateAndGet(
                    until -> Math.max(until, 1000 * now) + BACKGROUND_REST * nanos / 1000);
        }
        if (isBusy(now)) {
            analysedSinceReportNanos.addAndGet(nanos);
        }
    }

    /** Whether reports keep coming. None is seen during an analysis, so that time is no pause in them. */
    boolean isBusy(long now) {
        return now - lastReportAt <= BUSY_MS + Math.min(MOST_HIDDEN_MS, analysedSinceReportNanos.get() / 1_000_000);
    }

    /** Whether the last stage has had its share of the time, while reports keep coming. */
    boolean isBackgroundResting(long now) {
        return isBusy(now) && 1000 * now < backgroundRestsUntilMicros.get();
    }

    /** How long a follower waits for more news. One analysis then serves many changes. */
    long restMillis(long now) {
        return !isBusy(now)
                ? 0
                : (long) (FOLLOWERS_REST
                        * followerMillis
                        * tasks.values().stream().mapToInt(OfTask::followers).sum());
    }
}
