package io.undercount.demo.internal;

import io.undercount.avro.DailyReport;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.avro.Signal;
import io.undercount.avro.SignalReport;
import io.undercount.epi.ascertainment.internal.DelayToDeath;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A made-up region that reports by age, and tests some of its patients for three pathogens. It has just had an outbreak
 * of RSV among infants, which is too small to show in its total, and has halved its testing for the watched pathogen.
 */
public final class SimulatedDelta {
    public static final String REGION = "Delta";
    public static final String INFANTS = "0-1";
    public static final double FATALITY = 0.01;
    public static final double SHARE_REPORTED_BEFORE = 0.4;
    public static final double SHARE_REPORTED_NOW = 0.2;

    private static final int WEEKS = 5 * 52;
    private static final int OUTBREAK_WEEKS = 5;
    private static final double TESTED_SHARE = 0.5;
    private static final int DAYS = 350;
    private static final int HALVED_DAYS_AGO = 90;
    private static final double DAILY_INFECTIONS = 2000;
    private static final int DAYS_TO_REPORT = 9;
    private static final List<Group> GROUPS =
            List.of(new Group(INFANTS, 15, 60_000), new Group("2-64", 900, 3_000_000), new Group("65+", 1500, 700_000));

    private record Group(String label, double usualCases, long population) {}

    private final LocalDate lastDay;
    private final UniformRandomProvider random;

    /** By the day on which they would be reported. */
    private double[] infections = {};

    private final List<Report> reports = new ArrayList<>();
    private final SortedMap<EpiWeek, Integer> infantsWithRsv = new TreeMap<>();

    public SimulatedDelta(LocalDate today, long seed) {
        lastDay = WeekCalendar.EPI.firstDayOf(WeekCalendar.EPI.weekOf(today)).minusDays(1);
        random = Seeds.random(REGION + seed);
        for (int age = WEEKS - 1; age >= 0; age--) {
            double level = (1 + 0.3 * Math.cos(2 * Math.PI * (age - 20) / 52.18)) * random.nextDouble(0.92, 1.08);
            for (Group group : GROUPS) {
                simulateWeek(group, age, level * group.usualCases());
            }
        }
        simulateDays();
        simulateWastewater();
    }

    private void simulateWeek(Group group, int age, double usual) {
        EpiWeek week = WeekCalendar.EPI.weekOf(lastDay.minusWeeks(age));
        boolean outbreak = group.label().equals(INFANTS) && age < OUTBREAK_WEEKS;
        int[] cases = {
            Draws.poisson(0.05 * usual, random),
            Draws.poisson(0.15 * usual, random),
            Draws.poisson(0.1 * usual + (outbreak ? 15 * (OUTBREAK_WEEKS - age) : 0), random),
            Draws.poisson(0.7 * usual, random)
        };
        long[] tested = Arrays.stream(cases)
                .mapToLong(count -> Draws.binomial(count, TESTED_SHARE, random))
                .toArray();
        if (outbreak) {
            infantsWithRsv.put(week, cases[2]);
        }
        reports.add(new Report(
                Catalogue.SARI,
                SariReport.newBuilder()
                        .setRegion(REGION)
                        .setEpiYear(week.year())
                        .setEpiWeek(week.week())
                        .setMeasure(Measure.cases)
                        .setAgeGroup(group.label())
                        .setPopulation(group.population())
                        .setTotal((long) Arrays.stream(cases).sum())
                        .setTested(Arrays.stream(tested).sum())
                        .setConfirmed(tested[0])
                        .setConfirmedByPathogen(Map.of("influenza", tested[1], "rsv", tested[2]))
                        .setReportedAt(published())
                        .build()));
    }

    private void simulateDays() {
        infections = IntStream.range(0, DAYS)
                .mapToDouble(day -> DAILY_INFECTIONS * Math.min(1, day / 30.0) * (1 + 0.5 * Math.sin(day / 25.0)))
                .toArray();
        double[] outcomes =
                DelayToDeath.parse(DelayToDeath.COVID_19_FROM_REPORT).knownOutcomes(infections);
        for (int day = 0; day < DAYS; day++) {
            double share = day < DAYS - HALVED_DAYS_AGO ? SHARE_REPORTED_BEFORE : SHARE_REPORTED_NOW;
            reports.add(new Report(
                    Catalogue.CASES,
                    DailyReport.newBuilder()
                            .setRegion(REGION)
                            .setDate(lastDay.minusDays(DAYS - 1L - day))
                            .setNewCases((long) Draws.poisson(share * infections[day], random))
                            .setNewDeaths((long) Draws.poisson(FATALITY * outcomes[day], random))
                            .setReportedAt(published())
                            .build()));
        }
    }

    /** A sample follows the infections of some nine days before, which are reported about then. */
    private void simulateWastewater() {
        for (int day = 30; day < DAYS; day += 7) {
            reports.add(new Report(
                    Catalogue.SIGNALS,
                    SignalReport.newBuilder()
                            .setRegion(REGION)
                            .setDate(lastDay.minusDays(DAYS - 1L - day))
                            .setSignal(Signal.wastewater)
                            .setValue(Math.rint(50 * infections[day] * random.nextDouble(0.7, 1.4)))
                            .setReportedAt(published())
                            .build()));
        }
    }

    /** The truth between two days, which are included. */
    public double infections(LocalDate from, LocalDate to) {
        return IntStream.range(0, DAYS)
                .filter(day -> {
                    LocalDate infected = lastDay.minusDays(DAYS - 1L - day + DAYS_TO_REPORT);
                    return !infected.isBefore(from) && !infected.isAfter(to);
                })
                .mapToDouble(day -> infections[day])
                .sum();
    }

    private Instant published() {
        return lastDay.plusDays(1).atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    public List<Report> reports() {
        return Collections.unmodifiableList(reports);
    }

    /** The truth, tested or not, in each week of the outbreak. */
    public SortedMap<EpiWeek, Integer> infantsWithRsv() {
        return Collections.unmodifiableSortedMap(infantsWithRsv);
    }
}
