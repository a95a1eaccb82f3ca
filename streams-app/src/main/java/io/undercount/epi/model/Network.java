package io.undercount.epi.model;

import java.util.List;

/**
 * Regions joined by travel, with their data and parameters. Day d runs from time d to time d + 1.
 *
 * @param lockdown the day on which contacts change
 * @param origin the region where the epidemic began, which the headline quantities are about
 * @param trusted the region whose cases are all diagnosed, and are fitted
 * @param parameters first those of {@link Shared}, in its order; regions know theirs by their places in this list
 * @param seededAtLockdown whether the origin's {@code exposed} is its number at the lockdown, rather than at the start
 */
public record Network(
        int days,
        int stepsPerDay,
        int lockdown,
        int origin,
        int trusted,
        List<Region> regions,
        List<Route> routes,
        List<Parameter> parameters,
        boolean seededAtLockdown) {
    /** The parameters that all regions share, with the paper's symbols. */
    public enum Shared {
        /** f^conv. */
        TRAVELLERS_PER_POINT,
        /** t^E. */
        EXPOSURE_TO_DIAGNOSIS_DAYS,
        /** λ. */
        FIXED_DELAY_SHARE,
        /** μ. */
        DESTINATION_SHARE,
        /** t^T. */
        CRITICAL_DAYS,
        /** t^R. */
        RECOVERY_DAYS,
        /** p. */
        TRANSMISSION_PROBABILITY,
        /** q^T. */
        TREATED_CONTACTS;

        @SuppressWarnings("EnumOrdinal")
        double in(double[] values) {
            return values[ordinal()];
        }
    }

    /** {@code reported} is NaN on days that are not known. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Region(
            String name, double population, double[] reported, int exposed, int mortality, Contacts contacts) {}

    /** Each day's travel, in index points. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Route(int from, int to, double[] points) {}

    /** Contacts a day: straight lines through some times, and level outside them. Two equal times make a step. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Contacts(double[] times, int[] parameters) {
        double at(double time, double[] values) {
            int next = 0;
            while (next < times.length && times[next] <= time) {
                next++;
            }
            if (next == 0 || next == times.length) {
                return values[parameters[Math.max(0, next - 1)]];
            }
            double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
            return (1 - share) * values[parameters[next - 1]] + share * values[parameters[next]];
        }
    }

    /** The values at the low ends of the parameters' ranges. */
    public double[] lowestValues() {
        return parameters.stream().mapToDouble(Parameter::low).toArray();
    }
}
