package io.undercount.epi.model;

/**
 * One run of a calibration.
 *
 * @param place where each free parameter lies in its range, from 0 to 1
 * @param values of all parameters
 * @param quantities in the order of {@link Quantity}
 * @param misfit the RMSE, raised if the run has fewer cases in the origin than were reported there
 */
@SuppressWarnings({"ArrayRecordComponent", "EnumOrdinal"})
public record Trial(double[] place, double[] values, double[] quantities, double misfit) {
    public double get(Quantity quantity) {
        return quantities[quantity.ordinal()];
    }
}
