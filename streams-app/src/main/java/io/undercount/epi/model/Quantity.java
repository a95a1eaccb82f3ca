package io.undercount.epi.model;

import io.undercount.epi.model.Network.Shared;
import io.undercount.epi.model.Semir.Stock;
import java.util.Locale;

/** What a run says about the origin. */
public enum Quantity {
    FIT_RMSE,
    /** Exposures a day by one case, on the eve of the lockdown. */
    INFECTION_RATE,
    EXPOSURE_TO_DIAGNOSIS_DAYS,
    /** The product of those two, as in the paper. */
    REPRODUCTION_NUMBER,
    EXPOSED_AT_LOCKDOWN,
    MISSED_AT_LOCKDOWN,
    MISSED_PEAK,
    /** In days from the start. */
    MISSED_PEAK_DAY,
    /** All that became due for diagnosis. */
    TOTAL_CASES;

    /** {@code model} has just been run with {@code values}. */
    public double of(Network network, Semir model, double[] values) {
        int origin = network.origin();
        return switch (this) {
            case FIT_RMSE -> model.rmse();
            case INFECTION_RATE ->
                Shared.TRANSMISSION_PROBABILITY.in(values)
                        * network.regions().get(origin).contacts().at(network.lockdown() - 1e-9, values);
            case EXPOSURE_TO_DIAGNOSIS_DAYS -> Shared.EXPOSURE_TO_DIAGNOSIS_DAYS.in(values);
            case REPRODUCTION_NUMBER ->
                INFECTION_RATE.of(network, model, values) * Shared.EXPOSURE_TO_DIAGNOSIS_DAYS.in(values);
            case EXPOSED_AT_LOCKDOWN -> model.get(Stock.EXPOSED, origin, network.lockdown());
            case MISSED_AT_LOCKDOWN -> model.get(Stock.MISSED, origin, network.lockdown());
            case MISSED_PEAK -> model.get(Stock.MISSED, origin, peakDay(network, model));
            case MISSED_PEAK_DAY -> peakDay(network, model);
            case TOTAL_CASES -> model.get(Stock.DUE, origin, network.days());
        };
    }

    private static int peakDay(Network network, Semir model) {
        int peak = 0;
        for (int day = 1; day < network.days(); day++) {
            if (model.get(Stock.MISSED, network.origin(), day) > model.get(Stock.MISSED, network.origin(), peak)) {
                peak = day;
            }
        }
        return peak;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
