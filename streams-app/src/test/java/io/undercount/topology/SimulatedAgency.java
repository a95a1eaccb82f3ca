package io.undercount.topology;

import io.undercount.Fixtures;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.avro.Signal;
import io.undercount.avro.SignalReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Settings;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A random small country, and the things that its agency may send in any order: new weeks, late ones, and all kinds of revision. */
final class SimulatedAgency {
    private static final List<List<String>> BANDS = List.of(
            List.of(""),
            List.of(""),
            List.of("0-14", "15+"),
            List.of("", "0-14", "15+"),
            List.of("0-64", "65+", "unknown"));

    private final Random random;
    private final List<Town> towns = new ArrayList<>();
    private final List<int[]> waves = new ArrayList<>();
    private final boolean pathogens;
    private final boolean tests;
    private final int delays;
    private int now;

    /** It has sent the weeks from {@code first} on and before {@code next}. */
    private static final class Town {
        private String name;
        private String parent;
        private List<String> ages;
        private double size;
        private int first;
        private int next;
        private int sites;
    }

    SimulatedAgency(Random random) {
        this.random = random;
        now = List.of(20, 60, 130, 230, 330).get(random.nextInt(5)) + random.nextInt(52);
        pathogens = random.nextBoolean();
        tests = random.nextInt(3) == 0;
        delays = random.nextInt(3) == 0 ? 0 : 4;
        List<String> usual = BANDS.get(random.nextInt(BANDS.size()));
        for (int i = 2 + random.nextInt(3); i > 0; i--) {
            Town town = new Town();
            town.name = "Town " + i;
            town.parent = random.nextInt(4) == 0 ? "South" : "North";
            town.ages = random.nextInt(5) == 0 ? BANDS.get(random.nextInt(BANDS.size())) : usual;
            town.size = Math.pow(6, random.nextInt(4));
            town.first = random.nextInt(4) == 0 ? random.nextInt(now) : 3;
            town.sites = random.nextInt(3) == 0 ? 10 : 0;
            towns.add(town);
        }
        // Each has its peak, its width and its cause.
        IntStream.of(random.nextInt(now), now - 15, now + random.nextInt(25))
                .forEach(peak -> waves.add(new int[] {peak, 2 + random.nextInt(9), random.nextInt(3)}));
    }

    private static EpiWeek label(int week) {
        return WeekCalendar.EPI.plusWeeks(new EpiWeek(2015, 1), week);
    }

    private static LocalDate lastDay(int week) {
        return WeekCalendar.EPI.lastDayOf(label(week));
    }

    /** Settings that name its places and its weeks. */
    Settings settings() {
        return Fixtures.settings(Stream.of(
                        "sari.onset=change-point",
                        "sari.level-change=" + label(now - 5),
                        "sari.rupture=" + label(now - 3),
                        "region.merge.Town 1=Town 2",
                        "region.alias.South=North",
                        "alerts.historical-days=20",
                        "ascertainment.fatality=0.01",
                        "ascertainment.fatality=0.02")
                .filter(setting -> random.nextInt(8) == 0)
                .toArray(String[]::new));
    }

    /** As it is known {@code delay} weeks later. */
    private SariReport report(Town town, String age, int week, int delay) {
        Random noise = new Random(new SplittableRandom(Objects.hash(town.name, age, week)).nextLong());
        double[] means = {1 + 0.3 * Math.cos(week / 8.3), 0.02, 0.1};
        waves.forEach(wave -> means[wave[2]] += 2 * Math.exp(-Math.pow((week - wave[0]) / (double) wave[1], 2)));
        double known = delay >= delays ? 1 : 1 - Math.pow(0.5, delay + 1);
        // Now and then a town's sites fall silent for some weeks, which it may or may not say.
        int silent = new SplittableRandom(Objects.hash(town.name, week / 3)).nextInt(-150, 11);
        double share = 1 - Math.max(0, silent) / 10.0;
        long[] counts = DoubleStream.of(means)
                .map(mean -> mean * town.size * share)
                .mapToLong(mean -> (long) (known * Math.max(0, mean + Math.sqrt(mean) * noise.nextGaussian())))
                .toArray();
        SariReport report =
                Fixtures.week(town.name, label(week), LongStream.of(counts).sum(), counts[1] / 2);
        report.setSites(town.sites == 0 ? null : Math.round(town.sites * share));
        report.setParent(town.parent);
        report.setAgeGroup(age.isEmpty() ? null : age);
        report.setConfirmedByPathogen(pathogens ? Map.of("influenza", counts[2]) : Map.of());
        report.setTested(tests ? counts[0] / 2 + counts[1] + counts[2] : null);
        report.setReportedAt(Fixtures.at(lastDay(week + delay).plusDays(2).toString()));
        return report;
    }

    List<Object> history() {
        List<Object> reports = new ArrayList<>();
        for (Town town : towns) {
            town.next = town.first;
            catchUp(town, reports);
        }
        for (String state : List.of("North", "South")) {
            SariReport link = Fixtures.week(state, label(3), -1, -1);
            link.setParent("Land");
            link.setReportedAt(Fixtures.at(lastDay(3).toString()));
            reports.add(link);
        }
        return reports;
    }

    private void catchUp(Town town, List<Object> reports) {
        for (; town.next < now; town.next++) {
            for (int delay = 0; delay <= delays && town.next - delay >= town.first; delay++) {
                for (String age : town.ages) {
                    // Older weeks come complete, and a few never come.
                    boolean recent = now - town.next < 12;
                    if ((recent || delay == delays) && random.nextInt(150) > 0) {
                        reports.add(report(town, age, town.next - delay, delay));
                    }
                }
            }
        }
    }

    /** What it sends next. */
    List<Object> more() {
        List<Object> reports = new ArrayList<>();
        Town town = towns.get(random.nextInt(towns.size()));
        switch (random.nextInt(8)) {
            case 0, 1, 2 -> {
                now += random.nextInt(6) == 0 ? 7 : 1;
                towns.stream().filter(each -> random.nextInt(5) > 0).forEach(each -> catchUp(each, reports));
            }
            case 3 -> catchUp(town, reports);
            case 4 ->
                reports.addAll(Fixtures.with(
                        day -> {
                            day.setParent(town.parent);
                            day.setNewDeaths(day.getNewCases() / 9);
                        },
                        Fixtures.days(
                                Catalogue.CASES,
                                town.name,
                                lastDay(now - random.nextInt(20)).toString(),
                                random.longs(9, 0, 50).toArray())));
            case 5 ->
                reports.add(
                        random.nextBoolean() ? revision(town) : survey(random.nextBoolean() ? town.name : town.parent));
            default -> reports.add(revision(town));
        }
        return reports;
    }

    private SignalReport survey(String region) {
        return SignalReport.newBuilder()
                .setRegion(region)
                .setDate(lastDay(now - random.nextInt(20)))
                .setSignal(Signal.values()[random.nextInt(3)])
                .setValue(random.nextDouble() / 10)
                .setPopulation(50_000L)
                .build();
    }

    private SariReport revision(Town town) {
        SariReport report = report(
                town,
                town.ages.get(random.nextInt(town.ages.size())),
                now - 1 - random.nextInt(random.nextBoolean() ? 8 : now),
                delays);
        report.setReportedAt(
                Fixtures.at(lastDay(now + delays).toString()).minus(Duration.ofDays(random.nextInt(7 * delays + 1))));
        switch (random.nextInt(16)) {
            case 0, 1 -> report.setTotal(report.getTotal() * 20 + 50);
            case 2 -> {
                report.setTotal(null);
                report.setTested(null);
            }
            case 3 -> report.setConfirmed(null);
            case 4 -> report.setPopulation(random.nextInt(3) * 50_000L);
            case 5 -> report.setConfirmedByPathogen(Map.of(random.nextBoolean() ? "rsv" : "covid19", 0L));
            case 6 -> report.setAgeGroup(random.nextBoolean() ? "unknown" : null);
            case 7 -> report.setMeasure(Measure.deaths);
            case 8 -> report.setParent(List.of("North", "South", "Town 1").get(random.nextInt(3)));
            case 9 ->
                report.setCalendar(report.getEpiWeek() < 53 ? io.undercount.avro.Calendar.iso : report.getCalendar());
            case 10 -> {
                // From another office, which knows only the confirmed.
                report.setStated(List.of("confirmed"));
                report.setConfirmed(report.getTotal() + random.nextInt(2));
                report.setTotal(null);
                report.setTested(null);
            }
            case 11 -> report.setCoverage(random.nextInt(5) / 4.0);
            case 12 -> report.setSitesExpected(20L);
            default -> report.setTotal(report.getTotal() + 1);
        }
        return report;
    }
}
