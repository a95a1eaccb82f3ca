package io.undercount.demo;

import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.avro.Span;
import io.undercount.avro.TravelReport;
import io.undercount.epi.model.Network;
import io.undercount.epi.model.Quantity;
import io.undercount.epi.model.Semir;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A made-up outbreak in a port that reports few of its cases, and seeds a mainland that reports them all. It follows the
 * SEMIR model itself, with Poisson noise.
 */
public final class SimulatedSpread {
    public static final String ORIGIN = "Port";
    public static final String TRUSTED = "Mainland";
    private static final int DAYS = 60;
    private static final int LOCKDOWN = 28;
    private static final double REPORTED_SHARE = 0.2;
    private static final double PORT_PEOPLE = 2e6;
    private static final double MAINLAND_PEOPLE = 3e7;

    private final LocalDate start;
    private final List<Report> reports = new ArrayList<>();
    private final Map<Quantity, Double> truth = new EnumMap<>(Quantity.class);

    /** The seed picks the true parameters and the noise. */
    public SimulatedSpread(LocalDate lastDay, int seed) {
        start = lastDay.minusDays(DAYS - 1);
        UniformRandomProvider random = Seeds.random("spread" + seed);
        double[] values = {
            1,
            random.nextDouble(6, 11),
            random.nextDouble(0.2, 0.7),
            random.nextDouble(0.2, 0.8),
            12,
            20,
            0.01,
            0,
            random.nextDouble(150, 400),
            0,
            random.nextDouble(22, 28),
            4,
            random.nextDouble(12, 20),
            random.nextDouble(2, 5)
        };
        double[] travellers = IntStream.range(0, DAYS)
                .mapToDouble(day -> day < LOCKDOWN ? 40_000 + 500 * day : 1_000)
                .toArray();
        double[] reported = new double[DAYS];
        double[] step = {LOCKDOWN, LOCKDOWN};
        Network network = new Network(
                DAYS,
                4,
                LOCKDOWN,
                0,
                1,
                List.of(
                        new Network.Region(
                                ORIGIN, PORT_PEOPLE, reported, 8, 9, new Network.Contacts(step, new int[] {10, 11})),
                        new Network.Region(
                                TRUSTED, MAINLAND_PEOPLE, new double[DAYS], 9, 9, new Network.Contacts(step, new int[] {
                                    12, 13
                                }))),
                List.of(new Network.Route(0, 1, travellers)),
                List.of(),
                false);
        Semir model = new Semir(network);
        // Diagnoses slow the spread, so each day's reports must be known before the next day's cases.
        for (int day = 0; day < DAYS; day++) {
            model.run(values);
            reported[day] = Draws.poisson(REPORTED_SHARE * model.cases(0, day), random);
        }
        model.run(values);
        Stream.of(Quantity.values())
                .skip(1)
                .forEach(quantity -> truth.put(quantity, quantity.of(network, model, values)));
        for (int day = 0; day < DAYS; day++) {
            add(ORIGIN, day, (long) reported[day]);
            add(TRUSTED, day, Draws.poisson(model.cases(1, day), random));
            reports.add(new Report(
                    Catalogue.TRAVEL,
                    new TravelReport(ORIGIN, TRUSTED, start.plusDays(day), travellers[day], published(day))));
        }
    }

    private void add(String region, int day, long cases) {
        reports.add(new Report(
                Catalogue.CASES,
                new DailyReport(
                        region,
                        start.plusDays(day),
                        cases,
                        null,
                        null,
                        1,
                        Span.days,
                        DateBasis.report,
                        null,
                        published(day))));
    }

    private Instant published(int day) {
        return start.plusDays(day + 1L).atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    /** A scenario that knows only wide ranges. */
    public String scenario() {
        return """
                start: %s
                lockdown: %s
                origin: %s
                trusted: %s
                regions:
                  - {name: %3$s, population: %s, exposed: [10, 5000], contacts: {before: [10, 40], after: [3, 5]}}
                  - {name: %4$s, population: %s, contacts: {before: [5, 30], after: [0, 10]}}
                """.formatted(start, start.plusDays(LOCKDOWN), ORIGIN, TRUSTED, PORT_PEOPLE, MAINLAND_PEOPLE);
    }

    public List<Report> reports() {
        return Collections.unmodifiableList(reports);
    }

    public Map<Quantity, Double> truth() {
        return Collections.unmodifiableMap(truth);
    }
}
