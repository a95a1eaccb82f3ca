package io.undercount.situation.internal;

import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.internal.series.SeriesKey;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a region's latest reports say, and its results do not.
 *
 * @param parent empty if it names none
 * @param calendar null if it has no weekly reports of its own
 */
public record Origin(String parent, @Nullable WeekCalendar calendar) {
    static Origin of(Reports reports, String region) {
        Subject subject = Subject.region(region);
        List<String> chunks = new ArrayList<>(reports.chunksOf(subject));
        // Weekly series come last by name, and a series' latest chunk is its last.
        Collections.reverse(chunks);
        for (String name : chunks) {
            List<Observation> observations = new ArrayList<>();
            if (!Set.of(Feed.TRAVEL, Feed.SIGNALS)
                    .contains(SeriesKey.ofChunk(subject, name).feed())) {
                reports.chunk(subject, name).forEachValue(subject, name, (first, last) -> observations.add(last));
            }
            if (!observations.isEmpty()) {
                return of(ReportValues.of(subject, name), observations);
            }
        }
        return new Origin("", null);
    }

    private static Origin of(ReportValues<?> values, List<Observation> observations) {
        Observation latest = observations.get(observations.size() - 1);
        String parent = observations.stream()
                .filter(observation -> observation.period() == latest.period())
                .sorted(Comparator.comparingLong(Observation::reportedAt).reversed())
                .flatMap(observation -> Stream.ofNullable(values.of(observation).get("parent")))
                .map(String::valueOf)
                .findFirst()
                .orElse("");
        return new Origin(
                parent,
                values.weekOf(latest).map(week -> values.calendarOf(latest)).orElse(null));
    }
}
