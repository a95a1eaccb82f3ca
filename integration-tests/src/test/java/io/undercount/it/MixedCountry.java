package io.undercount.it;

import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.epi.stats.Draws;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * A simulated country as an agency has it: towns under 27 states and one parent. Each town has weekly SARI in three age
 * groups with three pathogens, daily cases and deaths, and workers' cases. The last half year's weeks are revised for ten weeks.
 */
record MixedCountry(int towns, int weeks) implements Workload {
    private static final String WEEKLY_HEADER =
            "region,parent,age_group,epi_year,epi_week,measure,total,confirmed,confirmed_influenza,confirmed_rsv,reported_at";
    private static final int STATES = 27;
    private static final List<String> AGES = List.of("0-14", "15-59", "60+");
    private static final int REVISED_WEEKS = 26;
    private static final int VINTAGES = 10;
    private static final int DAYS = 140;
    private static final LocalDate END = WeekCalendar.EPI.lastDayOf(
            WeekCalendar.EPI.weekOf(LocalDate.now(ZoneOffset.UTC).minusWeeks(12)));

    private static String name(int town) {
        return "Town " + town;
    }

    private static String state(int town) {
        return "State " + town % STATES;
    }

    private static double size(int town) {
        UniformRandomProvider place = RandomSource.SPLIT_MIX_64.create((long) town);
        return Math.exp(place.nextDouble(-0.5, 2) + 3 * Math.pow(place.nextDouble(), 8));
    }

    private LocalDate lastDay(int week) {
        return END.plusWeeks(week + 1L - weeks);
    }

    /** A week as it was known {@code delay} weeks later. Each patient has a delay, so that counts only grow. */
    private SariReport report(int series, int week, int delay) {
        int town = series / AGES.size();
        UniformRandomProvider noise = RandomSource.SPLIT_MIX_64.create(series * 1_000_003L + week);
        double winter = 1 + Math.cos(2 * Math.PI * week / 52.18);
        double epidemic = town % 3 == 0 ? 0 : 0.5 * Math.max(0, week - weeks + 10);
        double[] means = {0.6 + 0.6 * epidemic, 0.05 + 0.4 * epidemic, 0.25 * winter, 0.1 * winter};
        long[] counts = new long[means.length];
        for (int cause = 0; cause < means.length; cause++) {
            long patients = Draws.poisson(size(town) * means[cause], noise);
            for (long patient = 0; patient < patients; patient++) {
                counts[cause] +=
                        Math.min(VINTAGES - 1, (int) (Math.log(1 - noise.nextDouble()) / Math.log(0.6))) <= delay
                                ? 1
                                : 0;
            }
        }
        EpiWeek label = WeekCalendar.EPI.weekOf(lastDay(week));
        return SariReport.newBuilder()
                .setRegion(name(town))
                .setParent(state(town))
                .setAgeGroup(AGES.get(series % AGES.size()))
                .setEpiYear(label.year())
                .setEpiWeek(label.week())
                .setMeasure(Measure.cases)
                .setTotal(LongStream.of(counts).sum())
                .setConfirmed(counts[1])
                .setConfirmedByPathogen(Map.of("influenza", counts[2], "rsv", counts[3]))
                .setReportedAt(lastDay(week + delay)
                        .plusDays(2)
                        .atStartOfDay(ZoneOffset.UTC)
                        .toInstant())
                .build();
    }

    /** What is published after a week: the week itself, and the earlier ones that have changed. */
    private Stream<SariReport> publication(int week, int series) {
        int first = weeks - REVISED_WEEKS;
        return week < first
                ? Stream.of(report(series, week, VINTAGES - 1))
                : IntStream.rangeClosed(0, Math.min(VINTAGES - 1, week - first))
                        .filter(delay -> delay == 0
                                || !report(series, week - delay, delay)
                                        .getTotal()
                                        .equals(report(series, week - delay, delay - 1)
                                                .getTotal()))
                        .mapToObj(delay -> report(series, week - delay, delay));
    }

    @Override
    public SariReport next(int index) {
        int series = AGES.size() * (index % towns) + index / towns % AGES.size();
        return report(series, weeks + index / (towns * AGES.size()), 0);
    }

    Stream<SariReport> weeklyHistoryOf(int town) {
        return IntStream.range(0, weeks)
                .boxed()
                .flatMap(week -> IntStream.range(0, AGES.size())
                        .boxed()
                        .flatMap(age -> publication(week, town * AGES.size() + age)));
    }

    /** One more patient in the youngest group of a town, in the history's last week. */
    SariReport revision(int town) {
        SariReport report = report(town * AGES.size(), weeks - 1, 0);
        report.setTotal(report.getTotal() + 1);
        report.setReportedAt(report.getReportedAt().plusSeconds(1));
        return report;
    }

    /** What its state's and the country's rows come to once the towns up to one have been so revised, by the rows' keys. */
    Map<String, Long> totalsAfterRevisions(int last) {
        Map<String, Long> totals = new HashMap<>();
        for (int town = 0; town < towns; town++) {
            for (String parent : state(town).equals(state(last)) ? List.of(state(last), "Land") : List.of("Land")) {
                totals.merge(
                        Keys.of(parent, Measure.cases, AGES.get(0), WeekCalendar.EPI.weekOf(END)),
                        revision(town).getTotal() - (town > last ? 1 : 0),
                        Long::sum);
            }
        }
        return totals;
    }

    /** Every town's publication so many weeks after the history: its new week, and the earlier ones that have changed. */
    Path newWeek(int later) throws IOException {
        return write(
                WEEKLY_HEADER,
                IntStream.range(0, towns * AGES.size())
                        .boxed()
                        .flatMap(series -> publication(weeks + later, series))
                        .map(MixedCountry::line));
    }

    @Override
    public int regions() {
        return towns + STATES + 1;
    }

    @Override
    public Map<Feed, Path> files() throws IOException {
        Stream<String> weekly = IntStream.range(0, weeks)
                .boxed()
                .flatMap(week ->
                        IntStream.range(0, towns * AGES.size()).boxed().flatMap(series -> publication(week, series)))
                .map(MixedCountry::line);
        EpiWeek last = WeekCalendar.EPI.weekOf(END);
        Stream<String> states = IntStream.range(0, STATES)
                .mapToObj(
                        state -> "%s,Land,,%d,%d,cases,,,,,%s".formatted(state(state), last.year(), last.week(), END));
        return new TreeMap<>(Map.of(
                Feed.SARI, write(WEEKLY_HEADER, Stream.concat(states, weekly)),
                Feed.CASES, write("region,parent,date,new_cases,new_deaths,reported_at", daily(this::cases)),
                Feed.HCW, write("case_id,region,parent,date,reported_at", daily(this::workers))));
    }

    private static String line(SariReport report) {
        return Stream.of(
                        report.getRegion(),
                        report.getParent(),
                        report.getAgeGroup(),
                        report.getEpiYear(),
                        report.getEpiWeek(),
                        report.getMeasure(),
                        report.getTotal(),
                        report.getConfirmed(),
                        report.getConfirmedByPathogen().get("influenza"),
                        report.getConfirmedByPathogen().get("rsv"),
                        report.getReportedAt())
                .map(String::valueOf)
                .collect(Collectors.joining(","));
    }

    private Stream<String> daily(BiFunction<Integer, Integer, Stream<String>> lines) {
        return IntStream.range(0, DAYS)
                .boxed()
                .flatMap(day -> IntStream.range(0, towns).boxed().flatMap(town -> lines.apply(town, day)));
    }

    private static long wave(int town, int day, double height, int peak) {
        return Draws.poisson(
                height * size(town) * (0.1 + Math.exp(-Math.pow((day - peak) / 20.0, 2))),
                RandomSource.SPLIT_MIX_64.create((town * 1_009L + day) * 1_009 + peak));
    }

    private Stream<String> cases(int town, int day) {
        LocalDate date = END.minusDays(DAYS - 1L - day);
        return Stream.of("%s,%s,%s,%d,%d,%s"
                .formatted(
                        name(town),
                        state(town),
                        date,
                        wave(town, day, 5, 85),
                        wave(town, day, 0.1, 98),
                        date.plusDays(1)));
    }

    private Stream<String> workers(int town, int day) {
        LocalDate date = END.minusDays(DAYS - 1L - day);
        return LongStream.range(0, wave(town, day, 0.05, 80))
                .mapToObj(i -> "%d-%d-%d,%s,%s,%s,%s"
                        .formatted(town, day, i, name(town), state(town), date, date.plusDays(1)));
    }

    private static Path write(String header, Stream<String> lines) throws IOException {
        Path file = Scratch.folder().resolve("reports.csv");
        try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
            Stream.concat(Stream.of(header), lines).forEach(out::println);
        }
        return file;
    }
}
