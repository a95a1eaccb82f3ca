package io.undercount.demo;

import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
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
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A made-up country with years of seasonal respiratory illness and, in its last weeks, a new pathogen. Each region
 * confirms only some of the new cases. The counts are seeded; only their dates follow the day on which it is run.
 */
public final class SimulatedEpidemic {
    public static final String COUNTRY = "Simland";

    private static final WeekCalendar CALENDAR = WeekCalendar.EPI;
    private static final int WEEKS = 9 * 52;
    private static final int EPIDEMIC_WEEKS = 8;
    private static final double DEATHS_PER_CASE = 0.15;

    /** {@code peak} is the new pathogen's cases in the last week, and {@code confirmedShare} how many are found. */
    private record Region(String name, double usualCases, double peak, double confirmedShare) {}

    private static final List<Region> REGIONS = List.of(
            new Region("Capital", 300, 2400, 0.5),
            new Region("Coast", 150, 1200, 0.25),
            new Region("Highlands", 80, 700, 0),
            new Region("Islands", 40, 0, 0),
            new Region("Lakes", 120, 900, 1));

    /** The new pathogen's real count in one series, and how much of it was confirmed. */
    public record Truth(String region, Measure measure, long count, long confirmed) {}

    private final LocalDate today;
    private final List<List<Report>> weeks = new ArrayList<>();
    private final List<Truth> truths = new ArrayList<>();

    public SimulatedEpidemic(LocalDate today) {
        this.today = today;
        IntStream.range(0, WEEKS).forEach(week -> weeks.add(new ArrayList<>()));
        for (Region region : REGIONS) {
            simulate(region, Measure.cases, 1);
            simulate(region, Measure.deaths, DEATHS_PER_CASE);
        }
    }

    private void simulate(Region region, Measure measure, double scale) {
        UniformRandomProvider random = Seeds.random(region.name() + measure);
        long count = 0;
        long confirmed = 0;
        for (int index = 0; index < WEEKS; index++) {
            int age = WEEKS - 1 - index;
            double season = 1 + 0.4 * Math.cos(2 * Math.PI * (age - 20) / 52.18);
            int usual = Draws.poisson(scale * region.usualCases() * season, random);
            int novel = age < EPIDEMIC_WEEKS ? Draws.poisson(scale * region.peak() * Math.pow(0.75, age), random) : 0;
            int found = Draws.binomial(novel, region.confirmedShare(), random);
            count += novel;
            confirmed += found;
            EpiWeek week = week(index);
            Instant reportedAt = CALENDAR.lastDayOf(week)
                    .plusDays(1)
                    .atStartOfDay(ZoneOffset.UTC)
                    .toInstant();
            SariReport report = new SariReport(
                    region.name(),
                    week.year(),
                    week.week(),
                    measure,
                    (long) usual + novel,
                    (long) found,
                    CALENDAR.toAvro(),
                    COUNTRY,
                    reportedAt);
            weeks.get(index).add(new Report(Catalogue.SARI, report));
        }
        truths.add(new Truth(region.name(), measure, count, confirmed));
    }

    private EpiWeek week(int index) {
        return CALENDAR.plusWeeks(CALENDAR.weekOf(today), index - WEEKS);
    }

    /** The reports from before the epidemic. */
    public List<Report> history() {
        return weeks.subList(0, WEEKS - EPIDEMIC_WEEKS).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The reports of each week of the epidemic. */
    public SortedMap<EpiWeek, List<Report>> epidemic() {
        SortedMap<EpiWeek, List<Report>> reports = new TreeMap<>();
        IntStream.range(WEEKS - EPIDEMIC_WEEKS, WEEKS).forEach(index -> reports.put(week(index), weeks.get(index)));
        return reports;
    }

    public List<Truth> truths() {
        return Collections.unmodifiableList(truths);
    }
}
