package io.undercount.epi.sari.internal;

import static java.util.Objects.requireNonNull;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.stats.RootScale;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Monitor} made of each week when it came. It resumes from the last checkpoint, and an earlier week is
 * replayed from its own checkpoint only if it is asked for.
 */
public final class DetectionResults {
    private final MonitorInput input;
    private final MonitorCheckpoints checkpoints;
    private final double[] roots;
    private final double[] exposures;
    private final List<Shortfall> shortfalls;
    private final @Nullable Week[] weeks;
    private final List<Episode> episodes;
    private final List<NewLevel> newLevels;

    /**
     * @param expectation null while the history is too short
     * @param score NaN without a count or an expectation
     * @param departure how many standard deviations the completed count lies above the expectation
     */
    record Week(@Nullable Expectation expectation, double score, Alarm alarm, double departure, double cusum) {
        static final Week NOT_JUDGED = new Week(null, Double.NaN, Alarm.NONE, Double.NaN, Double.NaN);
    }

    /** The checkpoints must be those that still hold. It adds the later ones. */
    public DetectionResults(MonitorInput input, MonitorCheckpoints checkpoints) {
        this.input = input;
        this.checkpoints = checkpoints;
        roots = new double[input.counts().length];
        exposures = new double[roots.length];
        Arrays.setAll(exposures, input.reporting()::exposure);
        Arrays.setAll(
                roots, week -> exposures[week] > 0 ? RootScale.of(input.counts()[week] / exposures[week]) : Double.NaN);
        weeks = new Week[roots.length];
        Monitor monitor = new Monitor(input, roots, exposures, checkpoints, roots.length - 1);
        while (monitor.next() < roots.length) {
            weeks[monitor.next()] = monitor.step(checkpoints);
        }
        episodes = monitor.episodes();
        newLevels = monitor.newLevels();
        shortfalls = monitor.shortfalls();
    }

    private Week at(int week) {
        if (weeks[week] == null) {
            Monitor monitor = new Monitor(input, roots, exposures, checkpoints, week);
            int from = checkpoints.latestUpTo(week);
            while (monitor.next() < weeks.length && checkpoints.latestUpTo(monitor.next()) == from) {
                weeks[monitor.next()] = monitor.step(MonitorCheckpoints.NONE);
            }
        }
        return requireNonNull(weeks[week]);
    }

    /** Null while the history is too short. */
    public @Nullable Expectation expectation(int week) {
        return at(week).expectation();
    }

    /** The mean count of an ordinary week; NaN while the history is too short. */
    public double expected(int week) {
        Expectation expectation = expectation(week);
        return expectation == null ? Double.NaN : expectation.mean(week);
    }

    public boolean alarm(int week) {
        return at(week).alarm().isRaised();
    }

    public Alarm tests(int week) {
        return at(week).alarm();
    }

    /** The cumulative sum that finds slow rises. */
    public double cusum(int week) {
        return at(week).cusum();
    }

    /** NaN without a count or an expectation. */
    public double score(int week) {
        return at(week).score();
    }

    /** The standardised residual of a week's completed count. */
    public double departure(int week) {
        return at(week).departure();
    }

    /** Of the whole series, before any division by cause. */
    public List<Episode> episodes() {
        return episodes;
    }

    public List<NewLevel> newLevels() {
        return newLevels;
    }

    public List<Shortfall> shortfalls() {
        return shortfalls;
    }

    /** A week's count or its nowcast, without any catch-up. NaN if it fell short, or nobody reported. */
    public double count(int week) {
        double count = Double.isNaN(roots[week]) ? Double.NaN : input.counts()[week];
        for (int i = shortfalls.size() - 1; i >= 0; i--) {
            Shortfall last = shortfalls.get(i);
            if (last.start() <= week) {
                return last.holds(week) ? Double.NaN : count - last.cameLateIn(week);
            }
        }
        return count;
    }
}
