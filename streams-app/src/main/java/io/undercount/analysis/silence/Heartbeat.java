package io.undercount.analysis.silence;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.series.SeriesHeartbeat;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * When a series last brought a new period. Days are numbered from 1970.
 *
 * @deprecated Use {@link io.undercount.analysis.BatchAnalysis}.
 */
@Deprecated
public record Heartbeat(
        String region,
        @Nullable Measure measure,
        int lastDay,
        @Nullable Long newsDay,
        int cadence) {
    /** Tells a feed's subject of one series, given its periods and the last day of each. */
    public static <T extends Comparable<T>> void send(
            Feed feed,
            String region,
            @Nullable Measure measure,
            List<Period<T>> periods,
            ToIntFunction<Period<T>> lastDay,
            Findings findings) {
        SeriesHeartbeat.send(feed, region, measure, periods, lastDay, findings);
    }
}
