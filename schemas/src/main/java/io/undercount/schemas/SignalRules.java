package io.undercount.schemas;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Signal;
import io.undercount.avro.SignalReport;
import io.undercount.schemas.internal.Strata;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the values of a survey or a sample must meet. */
final class SignalRules {
    /** Above any count of copies, and far below what would overflow. */
    private static final double MOST_VIRUS = 1e30;

    private SignalRules() {}

    static void check(SignalReport report) {
        Double value = report.getValue();
        Double low = report.getLow();
        Double high = report.getHigh();
        checkRange("value", value, report.getSignal());
        checkRange("low", low, report.getSignal());
        checkRange("high", high, report.getSignal());
        if (value != null && low != null && low > value) {
            throw new BadReportException("low (" + low + ") is above value (" + value + ")");
        }
        if (value != null && high != null && high < value) {
            throw new BadReportException("high (" + high + ") is below value (" + value + ")");
        }
        if (Objects.equals(report.getPopulation(), 0L)) {
            throw new BadReportException("population is 0; leave it empty if it is not known");
        }
        String pathogen = requireNonNullElse(report.getPathogen(), "");
        if (!pathogen.isBlank() && (Strata.pathogen(pathogen).isEmpty() || pathogen.length() > Strata.LONGEST_NAME)) {
            throw new BadReportException("pathogen has 1 to " + Strata.LONGEST_NAME + " letters and digits");
        }
    }

    private static void checkRange(String field, @Nullable Double value, Signal signal) {
        boolean share = signal != Signal.wastewater;
        if (value != null && !(value >= 0 && value <= (share ? 1 : MOST_VIRUS))) {
            throw new BadReportException(
                    share
                            ? field + " of a " + signal + " is a share from 0 to 1, such as 0.015 for 1.5%, not "
                                    + value
                            : field + " of wastewater is an amount from 0 to 1e30, not " + value);
        }
    }
}
