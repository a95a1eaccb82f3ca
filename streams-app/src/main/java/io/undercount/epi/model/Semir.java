package io.undercount.epi.model;

import io.undercount.epi.model.Network.Shared;
import java.util.stream.IntStream;

/**
 * Equations 1 to 16 of Hu et al., in Euler steps. One instance serves one thread, and a run allocates nothing.
 */
@SuppressWarnings("EnumOrdinal")
public final class Semir {
    /** What is kept of each day. The last three are running totals. */
    public enum Stock {
        EXPOSED,
        MISSED,
        TREATED,
        RECOVERED,
        CURED,
        DEAD,
        /** Missed cases that have ended without a diagnosis. */
        ENDED,
        /** Cases that have become due for diagnosis. */
        DUE,
        /** Local exposures. */
        INFECTED
    }

    private static final int STOCKS = Stock.values().length;
    private static final int MOST_SECANTS = 20;

    private final Network network;
    private final Network.Route[] routes;
    private final State[] states;
    private final double step;
    private double[] values = new double[0];
    private double whatIf = Double.NaN;

    public Semir(Network network) {
        this.network = network;
        routes = network.routes().toArray(Network.Route[]::new);
        step = 1.0 / network.stepsPerDay();
        states = IntStream.range(0, network.regions().size())
                .mapToObj(State::new)
                .toArray(State[]::new);
    }

    /** From now on, runs give every region but the trusted one this many contacts a day after the lockdown. */
    public Semir withContactsAfterLockdown(double contacts) {
        whatIf = contacts;
        return this;
    }

    /** With a value for each of the network's parameters. */
    public void run(double[] parameterValues) {
        values = parameterValues;
        double exposed = values[states[network.origin()].region.exposed()];
        simulate(network.seededAtLockdown() ? seedFor(exposed) : exposed, network.days());
    }

    /** The exposed at the lockdown are piecewise linear in those at the start, so the secant method ends quickly. */
    private double seedFor(double atLockdown) {
        double lastSeed = 0;
        double lastMiss = -atLockdown;
        double seed = atLockdown / 100;
        for (int i = 0; i < MOST_SECANTS; i++) {
            simulate(seed, network.lockdown());
            double miss = get(Stock.EXPOSED, network.origin(), network.lockdown()) - atLockdown;
            if (Math.abs(miss) <= 1e-9 * atLockdown || miss == lastMiss) {
                break;
            }
            double next = Math.max(seed / 100, seed - miss * (seed - lastSeed) / (miss - lastMiss));
            lastSeed = seed;
            lastMiss = miss;
            seed = next;
        }
        return seed;
    }

    private void simulate(double originExposed, int days) {
        for (State state : states) {
            state.reset(state.index == network.origin() ? originExposed : values[state.region.exposed()]);
        }
        for (int day = 0, tick = 0; day < days; day++) {
            for (int i = 0; i < network.stepsPerDay(); i++, tick++) {
                travel(day);
                for (State state : states) {
                    state.advance(day, tick);
                }
            }
            for (State state : states) {
                state.keep(day + 1);
            }
        }
    }

    /** Equation 3: travellers are a random sample of the region that they leave. */
    private void travel(int day) {
        double perPoint = Shared.TRAVELLERS_PER_POINT.in(values) * step;
        for (Network.Route route : routes) {
            State from = states[route.from()];
            double moved = Math.min(
                    from.exposed + Math.min(0, from.arriving),
                    from.exposed * route.points()[day] * perPoint * from.perHead);
            from.arriving -= moved;
            states[route.to()].arriving += moved;
        }
    }

    /** At the start of a day, up to the one after the last. */
    public double get(Stock stock, int region, int day) {
        return states[region].course[day * STOCKS + stock.ordinal()];
    }

    /** The cases that become due for diagnosis during a day. */
    public double cases(int region, int day) {
        return get(Stock.DUE, region, day + 1) - get(Stock.DUE, region, day);
    }

    /** Against the trusted region's known days. Infinite if more people are infected than a region has. */
    public double rmse() {
        double[] reported = states[network.trusted()].region.reported();
        double squares = 0;
        int known = 0;
        for (int day = 0; day < network.days(); day++) {
            if (!Double.isNaN(reported[day])) {
                double error = cases(network.trusted(), day) - reported[day];
                squares += error * error;
                known++;
            }
        }
        for (State state : states) {
            if (!(get(Stock.DUE, state.index, network.days()) + state.exposed <= state.region.population())) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return Math.sqrt(squares / known);
    }

    /** The share of the origin's reported cases before a day that the run does not produce. */
    public double shortfall(int day) {
        double[] reported = states[network.origin()].region.reported();
        double sum = 0;
        for (int before = 0; before < day; before++) {
            sum += Double.isNaN(reported[before]) ? 0 : reported[before];
        }
        return Math.max(0, sum - get(Stock.DUE, network.origin(), day)) / Math.max(1, sum);
    }

    /** One region, as the run goes on. */
    private final class State {
        private final int index;
        private final Network.Region region;
        private final double perHead;
        private final double[] course = new double[(network.days() + 1) * STOCKS];
        private final Delay local = new Delay(network.days() * network.stepsPerDay());
        private final Delay imported = new Delay(network.days() * network.stepsPerDay());
        private final Delay rescued = new Delay(network.days() * network.stepsPerDay());
        private double stageShare;
        private double criticalShare;
        private double arriving;
        private double first;
        private double second;
        private double third;
        private double exposed;
        private double missed;
        private double treated;
        private double recovered;
        private double cured;
        private double dead;
        private double ended;
        private double due;
        private double infected;

        State(int index) {
            this.index = index;
            region = network.regions().get(index);
            perHead = 1 / region.population();
        }

        /** Those who are exposed at the start are spread evenly over the delay, as if they had come at a steady rate. */
        void reset(double initial) {
            double steps = Shared.EXPOSURE_TO_DIAGNOSIS_DAYS.in(values) / step;
            double fixed = Shared.FIXED_DELAY_SHARE.in(values);
            local.reset(fixed * steps, initial / steps);
            imported.reset(fixed * Shared.DESTINATION_SHARE.in(values) * steps, 0);
            rescued.reset(Math.max(0, Shared.RECOVERY_DAYS.in(values) - Shared.CRITICAL_DAYS.in(values)) / step, 0);
            stageShare = Math.min(1, 3 / ((1 - fixed) * steps));
            criticalShare = Math.min(1, step / Shared.CRITICAL_DAYS.in(values));
            first = (1 - fixed) * initial / 3;
            second = first;
            third = first;
            exposed = initial;
            missed = 0;
            treated = 0;
            recovered = 0;
            cured = 0;
            dead = 0;
            ended = 0;
            due = 0;
            infected = 0;
            keep(0);
        }

        void advance(int day, int tick) {
            boolean overridden = day >= network.lockdown() && index != network.trusted() && !Double.isNaN(whatIf);
            double contacts = overridden ? whatIf : region.contacts().at((tick + 0.5) * step, values);
            // Equation 4.
            double exposures = step
                    * Shared.TRANSMISSION_PROBABILITY.in(values)
                    * (contacts * (exposed + missed) + Shared.TREATED_CONTACTS.in(values) * treated);
            double onsets = onsets(tick, exposures);
            // Equations 6 to 9. No more are diagnosed than there are.
            double ending = missed * criticalShare;
            double reported = Double.isNaN(region.reported()[day]) ? 0 : region.reported()[day] * step;
            double diagnosed = index == network.trusted() ? onsets : least(reported, missed + onsets - ending);
            // Equations 10 to 16.
            double leaving = treated * criticalShare;
            double dying = values[region.mortality()] * leaving;
            double released = rescued.pass(tick, leaving - dying);
            exposed += arriving + exposures - onsets;
            missed += onsets - ending - diagnosed;
            treated += diagnosed - leaving;
            recovered += leaving - dying - released;
            cured += released;
            dead += dying;
            ended += ending;
            due += onsets;
            infected += exposures;
            arriving = 0;
        }

        /** Equation 5. Departures can overdraw the first stage, which then passes nobody on until it is refilled. */
        private double onsets(int tick, double exposures) {
            double toSecond = first > 0 ? first * stageShare : 0;
            double toThird = second * stageShare;
            double onsets = least(third * stageShare, exposed + arriving + exposures);
            first += imported.pass(tick, arriving) + local.pass(tick, exposures) - toSecond;
            second += toSecond - toThird;
            third += toThird - onsets;
            return onsets;
        }

        void keep(int day) {
            int at = day * STOCKS;
            course[at + Stock.EXPOSED.ordinal()] = exposed;
            course[at + Stock.MISSED.ordinal()] = missed;
            course[at + Stock.TREATED.ordinal()] = treated;
            course[at + Stock.RECOVERED.ordinal()] = recovered;
            course[at + Stock.CURED.ordinal()] = cured;
            course[at + Stock.DEAD.ordinal()] = dead;
            course[at + Stock.ENDED.ordinal()] = ended;
            course[at + Stock.DUE.ordinal()] = due;
            course[at + Stock.INFECTED.ordinal()] = infected;
        }
    }

    /** Quicker than Math.min, which cares for NaN and for the sign of zero. */
    private static double least(double a, double b) {
        return a < b ? a : b;
    }
}
