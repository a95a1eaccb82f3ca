package io.undercount.analysis.ledger.internal;

import io.undercount.avro.Measure;
import io.undercount.schemas.Keys;
import java.util.Optional;
import java.util.stream.Stream;

/** The names of the contributions that bear on one series alone. */
public final class SeriesContribution {
    /** It is followed by the measure and the child. */
    public static final String WEEKLY_CHILD = "weekly-child";

    /** It is followed by the case's id. */
    public static final String WORKER_CASE = "case/";

    private SeriesContribution() {}

    /** The receiver's jobs for the other measure need not run for a change of it. */
    public static Optional<Measure> weeklyMeasureOf(String name) {
        return Stream.of(Measure.values())
                .filter(measure -> name.startsWith(Keys.prefix(WEEKLY_CHILD, measure)))
                .findFirst();
    }
}
