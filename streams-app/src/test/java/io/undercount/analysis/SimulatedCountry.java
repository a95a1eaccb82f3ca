package io.undercount.analysis;

import io.undercount.Fixtures;
import io.undercount.avro.SariReport;
import io.undercount.avro.Undercount;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Regions whose patients are reported late, by only some sites, and are tested or confirmed in part. The truth is known. */
final class SimulatedCountry {
    static final String NAME = "Land";
    static final int REGIONS = 6;

    private static final int WEEKS = 4 * 52 + 1;
    private static final int SITES = 40;
    private static final int DELAYS = 4;
    private static final EpiWeek FIRST = new EpiWeek(2019, 1);

    final List<SariReport> reports = new ArrayList<>();

    /** By region and pathogen, where the empty one is all causes: each week's patients. */
    private final Map<String, double[]> truth = new HashMap<>();

    private final UniformRandomProvider random;
    private final ContinuousDistribution.Sampler normal;
    private final double[] season = new double[WEEKS];

    /** With {@code tests}, a third of the patients have one. Without, the pathogen's cases are confirmed in part. */
    SimulatedCountry(int seed, boolean tests) {
        random = Seeds.random("country " + seed);
        normal = NormalDistribution.of(0, 1).createSampler(random);
        double wander = 0;
        for (int week = 0; week < WEEKS; week++) {
            wander = 0.8 * wander + 0.02 * normal.sample();
            season[week] = Math.exp(0.3 * Math.cos(2 * Math.PI * week / 52.18) + wander);
        }
        for (int region = 0; region < REGIONS; region++) {
            simulate("R" + region, 150 * random.nextDouble(1, 6), tests);
        }
    }

    private void simulate(String region, double level, boolean tests) {
        double[] sizes = normal.samples(SITES).map(z -> Math.exp(0.47 * z)).toArray();
        int silentFrom = WEEKS - 50 + random.nextInt(20);
        int reporting = 20 + random.nextInt(12);
        double peak = WEEKS - 32 + random.nextInt(8);
        for (int week = 0; week < WEEKS; week++) {
            int sites = week >= silentFrom && week < silentFrom + 16 ? reporting : SITES;
            double share =
                    Arrays.stream(sizes, 0, sites).sum() / Arrays.stream(sizes).sum();
            int infected = Draws.poisson(level * 1.5 * Math.exp(-Math.pow((week - peak) / 5, 2)), random);
            int others = Draws.poisson(level * season[week], random);
            note(region, week, infected, others);
            int[] seen = {Draws.binomial(infected, share, random), Draws.binomial(others, share, random)};
            publish(region, week, sites, seen, tests);
        }
    }

    private void note(String region, int week, int infected, int others) {
        for (String place : List.of(region, NAME)) {
            truth.computeIfAbsent(place, unused -> new double[WEEKS])[week] += infected + others;
            truth.computeIfAbsent(place + "covid19", unused -> new double[WEEKS])[week] += infected;
        }
    }

    /** Six in ten of those who are still to come are in each publication. */
    private void publish(String region, int week, int sites, int[] seen, boolean tests) {
        long[] soFar = new long[3];
        EpiWeek label = WeekCalendar.EPI.plusWeeks(FIRST, week);
        for (int delay = week < WEEKS - 20 ? DELAYS : 0;
                delay <= DELAYS && (week + delay < WEEKS || week < WEEKS - 20);
                delay++) {
            for (int cause = 0; cause < 2; cause++) {
                int come = delay == DELAYS ? seen[cause] : Draws.binomial(seen[cause], 0.6, random);
                int tested = Draws.binomial(come, 1.0 / 3, random);
                seen[cause] -= come;
                soFar[0] += come;
                soFar[1] += tested;
                soFar[2] += cause == 0 ? tested : 0;
            }
            SariReport report = Fixtures.week(region, label, soFar[0], soFar[2]);
            report.setTested(tests ? soFar[1] : null);
            report.setSites((long) sites);
            report.setParent(NAME);
            report.setReportedAt(Fixtures.at(
                    WeekCalendar.EPI.lastDayOf(label).plusDays(7L * delay + 2).toString()));
            reports.add(report);
        }
    }

    /** What a row estimates. */
    double truthOf(Undercount row) {
        double[] weeks = truth.get(row.getRegion() + Objects.toString(row.getPathogen(), ""));
        LocalDate first = WeekCalendar.EPI.firstDayOf(FIRST);
        return row.getFrom()
                .datesUntil(row.getTo().plusDays(1))
                .mapToDouble(day -> weeks[(int) ChronoUnit.WEEKS.between(first, day)] / 7)
                .sum();
    }
}
