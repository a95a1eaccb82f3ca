package io.undercount.analysis.ledger.internal;

import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names of the contributions that bear on one series alone. */
public final class SeriesContribution {
    /** It is followed by the measure and the child. */
    public static final String WEEKLY_CHILD = "weekly-child";

    /** It is followed by the feed, the measure if there is one, the name that a child gives its parent, and the child. */
    public static final String OTHER_NAME = "parent-name";

    /** It is followed by the case's id. */
    public static final String WORKER_CASE = "case/";

    private SeriesContribution() {}

    /** Tells a parent that a child knows it by an alias, or by the name of a place that is merged into it. */
    public static Optional<Contribution> otherName(
            Subject parent, String name, Feed feed, @Nullable Measure measure, String child) {
        return parent.name().equals(name)
                ? Optional.empty()
                : Optional.of(new Contribution(
                        parent,
                        Keys.of(OTHER_NAME, feed, measure, name, child),
                        Packer.versioned().toBytes()));
    }

    /** The receiver's jobs for the other measure need not run for a change of it. */
    public static Optional<Measure> weeklyMeasureOf(String name) {
        return Stream.of(Measure.values())
                .filter(measure -> name.startsWith(Keys.prefix(WEEKLY_CHILD, measure)))
                .findFirst();
    }
}
