package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A region's parent, which is the one that its reports name for their latest period. Of two there, the later name stands. */
final class Parent {
    /** Regions that name each other as parents grow in height until they pass this, and are then not summed. */
    static final int MAX_LEVELS = 10;

    private int period = Integer.MIN_VALUE;
    private String name = "";

    /** An empty name is none. */
    void consider(int itsPeriod, String itsName) {
        if (!itsName.isEmpty() && (itsPeriod > period || (itsPeriod == period && itsName.compareTo(name) > 0))) {
            period = itsPeriod;
            name = itsName;
        }
    }

    /** Empty if none is named. */
    String name() {
        return name;
    }

    /** The region that the name stands for, unless that is the child itself. */
    Optional<Subject> of(String child, Function<String, Subject> regions) {
        return Optional.of(name)
                .filter(named -> !named.isEmpty())
                .map(regions)
                .filter(parent -> !parent.name().equals(child));
    }

    /** That region's name, if it sums a child of this height; otherwise empty. */
    String summing(String child, int height, Function<String, Subject> regions) {
        return of(child, regions)
                .filter(parent -> height < MAX_LEVELS)
                .map(Subject::name)
                .orElse("");
    }

    /** Tells a parent if a child knows it by an alias, or by the name of a place that is merged into it. */
    void tellOtherName(Subject parent, Feed feed, @Nullable Measure measure, String child, Findings findings) {
        if (!parent.name().equals(name)) {
            findings.add(new Contribution(
                    parent,
                    Keys.of(ContributionNames.OTHER_NAME, feed, measure, name, child),
                    Packer.versioned().toBytes()));
        }
    }

    /** A parent's height once it has a child of another. */
    static int heightWith(int height, int ofChild) {
        return Math.min(MAX_LEVELS, Math.max(height, ofChild + 1));
    }
}
