package io.undercount.analysis.daily;

import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Filing;
import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.avro.Span;
import io.undercount.schemas.Feed;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** What a daily report states. Of two that are reported at once, the one with more cases stands. */
public record DailyCount(
        @Nullable Long cases,
        @Nullable Long deaths,
        @Nullable Long recovered,
        int days,
        Span span,
        DateBasis basis,
        String parent)
        implements Comparable<DailyCount> {

    private static final Comparator<Long> COUNTS = Comparator.nullsFirst(Comparator.naturalOrder());
    private static final Comparator<DailyCount> ORDER = Comparator.comparing(DailyCount::cases, COUNTS)
            .thenComparing(DailyCount::deaths, COUNTS)
            .thenComparing(DailyCount::recovered, COUNTS)
            .thenComparingInt(DailyCount::days)
            .thenComparing(DailyCount::span)
            .thenComparing(DailyCount::basis)
            .thenComparing(DailyCount::parent);

    /** @deprecated It gives a {@link Filing}. */
    @Deprecated
    public static Filing file(Feed feed, DailyReport report) {
        return Filing.of(Observations.of(feed, report));
    }

    @Override
    public int compareTo(DailyCount other) {
        return ORDER.compare(this, other);
    }
}
