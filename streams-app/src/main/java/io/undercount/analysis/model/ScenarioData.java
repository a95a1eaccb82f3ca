package io.undercount.analysis.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.epi.model.Calibration;
import io.undercount.epi.model.Network;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import io.undercount.settings.BadSettingException;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A scenario with the reports that it needs. */
public final class ScenarioData {
    private static final int LEAST_DAYS = 14;

    /** A day without travel takes that of a known day this near. */
    private static final int NEAREST_DAYS = 7;

    final Scenario scenario;
    final Network network;
    private final Map<String, RegionData> data = new HashMap<>();
    private final int firstDay;

    /** Throws a {@link BadSettingException} that says what is lacking. */
    @SuppressWarnings("deprecation")
    public ScenarioData(Scenario scenario, Dossier dossier) {
        this(scenario, dossier.contributions());
    }

    /** From what its regions have passed to it. */
    public ScenarioData(Scenario scenario, Map<String, byte[]> contributions) {
        this.scenario = scenario;
        contributions.forEach((region, bytes) -> data.put(region, RegionData.fromBytes(bytes)));
        firstDay = (int) scenario.start.toEpochDay();
        int known = casesOf(scenario.trusted).last() - firstDay + 1;
        int days = Math.min(known, scenario.end == null ? Scenario.MOST_DAYS : scenario.dayOf(scenario.end) + 1);
        List<Network.Region> regions = IntStream.range(0, scenario.regions.size())
                .mapToObj(i -> withReports(i, days))
                .toList();
        if (days <= scenario.dayOf(scenario.lockdown)
                || Samples.known(regions.get(scenario.trusted).reported()).length < LEAST_DAYS) {
            throw lack(Code.TOO_FEW_DAYS.with(regions.get(scenario.trusted).name(), LEAST_DAYS, scenario.start));
        }
        if (Samples.sum(regions.get(scenario.trusted).reported()) == 0) {
            throw lack(Code.NOTHING_TO_FIT.with(regions.get(scenario.trusted).name()));
        }
        network = new Network(
                days,
                scenario.stepsPerDay,
                scenario.dayOf(scenario.lockdown),
                scenario.origin,
                scenario.trusted,
                regions,
                routes(days),
                scenario.parameters,
                scenario.seededAtLockdown);
    }

    public Network network() {
        return network;
    }

    /** {@code runs} replaces the scenario's number of random runs. */
    public Calibration calibration(@Nullable Integer runs, @Nullable Long seed) {
        Calibration.Plan plan = scenario.plan;
        return new Calibration(
                network,
                new Calibration.Plan(
                        requireNonNullElse(runs, plan.runs()),
                        plan.tolerance(),
                        requireNonNullElse(seed, plan.seed())));
    }

    DailySeries casesOf(int region) {
        String name = scenario.regions.get(region).name();
        DailySeries cases = data.containsKey(name) ? data.get(name).cases() : null;
        if (cases == null) {
            throw lack(Code.REGION_NOT_IN_FEED.with(name));
        }
        return cases;
    }

    private Network.Region withReports(int index, int days) {
        Network.Region region = scenario.regions.get(index);
        double[] reported = casesOf(index).cases().slice(firstDay, firstDay + days - 1);
        return new Network.Region(
                region.name(), region.population(), reported, region.exposed(), region.mortality(), region.contacts());
    }

    private List<Network.Route> routes(int days) {
        List<String> names = scenario.regionNames();
        List<Network.Route> routes = new ArrayList<>();
        for (String from : names) {
            requireNonNull(data.get(from)).travel().forEach((to, points) -> {
                if (names.contains(to) && !to.equals(from)) {
                    double[] daily = IntStream.range(firstDay, firstDay + days)
                            .mapToDouble(day -> nearest(points, day, from, to))
                            .toArray();
                    routes.add(new Network.Route(names.indexOf(from), names.indexOf(to), daily));
                }
            });
        }
        Set<Integer> reached = new HashSet<>(Set.of(scenario.origin));
        for (int round = 0; round < names.size(); round++) {
            reached.addAll(routes.stream()
                    .filter(route -> reached.contains(route.from()))
                    .map(Network.Route::to)
                    .toList());
        }
        IntStream.range(0, names.size())
                .filter(region -> !reached.contains(region))
                .findFirst()
                .ifPresent(region -> {
                    throw lack(Code.NO_ROUTE.with(names.get(scenario.origin), names.get(region)));
                });
        return routes;
    }

    private double nearest(Days points, int day, String from, String to) {
        return IntStream.rangeClosed(0, NEAREST_DAYS)
                .flatMap(distance -> IntStream.of(day - distance, day + distance))
                .filter(near -> near >= points.first() && !Double.isNaN(points.at(near)))
                .mapToDouble(points::at)
                .findFirst()
                .orElseThrow(() -> lack(Code.TRAVEL_MISSING.with(from, to, LocalDate.ofEpochDay(day))));
    }

    /** The cause of such an exception, which has its reason as data. */
    static final class Lack extends Exception {
        private static final long serialVersionUID = 1L;

        final transient Message reason;

        Lack(Message reason) {
            this.reason = reason;
        }
    }

    BadSettingException lack(Message cause) {
        Message reason = Code.SCENARIO_NOT_FITTED.with(scenario.name, cause);
        BadSettingException failure = new BadSettingException(reason.english());
        failure.initCause(new Lack(reason));
        return failure;
    }
}
