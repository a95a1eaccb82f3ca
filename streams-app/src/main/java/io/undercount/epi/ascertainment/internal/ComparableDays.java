package io.undercount.epi.ascertainment.internal;

import io.undercount.epi.stats.Samples;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the days whose deaths can be set against the reported cases. In what it gives, the deaths of all others are NaN. */
public final class ComparableDays {
    /** Nineteen deaths in twenty come within this many days of their cases. */
    public static final int FIRST_DAYS = 28;

    /** A blank may mean none, or that the next count holds them, so blanks cannot simply drop out beyond this share. */
    private static final double MOST_CASES_WITHOUT_DEATHS = 0.05;

    private static final int DAYS_AROUND = 14;

    /** A first count that is this many times the greatest of the next two weeks is a running total of earlier days. */
    private static final int TIMES_A_DAY = 3;

    private static final int LEAST_BACKLOG = 10;

    private final double[] cases;
    private final double[] deaths;
    private final int firstDeaths;
    private final boolean backlogOfDeaths;
    private final boolean backlogOfCases;

    /** {@code casesWithoutDeaths} has each day's cases from the places whose deaths are not known on that day. */
    public ComparableDays(double[] cases, double[] reportedDeaths, double[] casesWithoutDeaths) {
        this.cases = cases;
        int[] known = IntStream.range(0, cases.length)
                .filter(day -> !Double.isNaN(reportedDeaths[day]))
                .toArray();
        firstDeaths = known[0];
        backlogOfDeaths = isBacklog(reportedDeaths, firstDeaths);
        backlogOfCases = isBacklog(cases, 0);
        deaths = reportedDeaths.clone();
        int last = known[known.length - 1];
        double[] all = Samples.runningSums(cases);
        double[] lacking = Samples.runningSums(casesWithoutDeaths);
        for (int day : known) {
            int from = Math.max(firstDeaths, day - DAYS_AROUND);
            int to = Math.min(last, day + DAYS_AROUND);
            if (Outcomes.between(lacking, from, to) > MOST_CASES_WITHOUT_DEATHS * Outcomes.between(all, from, to)) {
                deaths[day] = Double.NaN;
            }
        }
        // Two first totals on one day match each other. One of deaths alone has lost its cases.
        if (backlogOfDeaths && (firstDeaths > 0 || !backlogOfCases)) {
            deaths[firstDeaths] = Double.NaN;
        }
    }

    private static double[] known(double[] counts, int from, int length) {
        return Samples.known(Arrays.copyOfRange(counts, from, Math.min(counts.length, from + length)));
    }

    private static boolean isBacklog(double[] counts, int first) {
        double next = Arrays.stream(known(counts, first + 1, DAYS_AROUND)).max().orElse(Double.NaN);
        return counts[first] >= LEAST_BACKLOG && counts[first] > TIMES_A_DAY * next;
    }

    /** Whether a day is so soon after a first total that most of that total's outcomes would seem still to come. */
    public boolean followsBacklog(int day) {
        return backlogOfCases && day < FIRST_DAYS;
    }

    /** For the estimate since the start. */
    public double[] deaths() {
        return deaths;
    }

    /** Whether the feed began at a level that it kept, so that its first deaths are those of cases that it lacks. */
    public boolean lacksEarlierCases() {
        double first = Samples.mean(known(cases, 0, 7));
        return !backlogOfCases
                && cases.length > FIRST_DAYS
                && first >= LEAST_BACKLOG
                && 2 * first > Samples.mean(known(cases, 0, FIRST_DAYS));
    }

    /** For an estimate of some weeks, which must not rest on a first total, nor on deaths of cases before the feed began. */
    public double[] laterDeaths() {
        double[] later = withoutBacklog(deaths);
        if (backlogOfCases || lacksEarlierCases()) {
            Arrays.fill(later, 0, Math.min(later.length, FIRST_DAYS), Double.NaN);
        }
        return later;
    }

    /** Those that go with {@link #laterDeaths}. */
    public double[] laterCases() {
        double[] later = cases.clone();
        later[0] = backlogOfCases ? Double.NaN : later[0];
        return later;
    }

    /** The reported deaths of each day, without a first total. */
    public double[] withoutBacklog(double[] reportedDeaths) {
        double[] own = reportedDeaths.clone();
        own[firstDeaths] = backlogOfDeaths ? Double.NaN : own[firstDeaths];
        return own;
    }
}
