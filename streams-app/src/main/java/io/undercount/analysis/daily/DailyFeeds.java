package io.undercount.analysis.daily;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.methods.sari.DailyTotals;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.epi.sentinel.Days;
import io.undercount.schemas.Feed;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;

/**
 * A region's daily series: its own where it has them, and else the sums of its children's.
 *
 * @deprecated Use {@link io.undercount.analysis.BatchAnalysis}.
 */
@Deprecated
public final class DailyFeeds {
    public static final List<Feed> FEEDS = DailyFeed.FEEDS;

    private final DailyFeed feed;

    public DailyFeeds(Dossier dossier) {
        feed = new DailyFeed(Dossiers.stateOf(dossier), Dossiers.placesOf(dossier));
    }

    /** The class is internal, and may change. */
    public DailyFeed feed() {
        return feed;
    }

    public void passToParent(Function<String, Subject> regions, Findings findings) {
        feed.passToParent(regions, findings);
    }

    public void sendHeartbeats(Findings findings) {
        feed.sendHeartbeats(findings);
    }

    public int reusedIds() {
        return feed.reusedIds();
    }

    public String region() {
        return feed.region();
    }

    public Optional<DailySeries> get(Feed which) {
        return feed.get(which);
    }

    public Days casesWithoutDeaths() {
        return feed.casesWithoutDeaths();
    }

    public Map<Feed, DailySeries> partsWithBothFeeds() {
        return feed.partsWithBothFeeds();
    }

    public SortedMap<String, Map<Feed, DailySeries>> children() {
        return feed.children();
    }

    public SortedMap<String, Map<Feed, DailySeries>> childrenWithBothFeeds() {
        return feed.childrenWithBothFeeds();
    }

    public double reportedUpTo(Measure measure, LocalDate date) {
        return DailyTotals.upTo(feed.reported(measure), date);
    }

    public boolean isWholeUpTo(Measure measure, LocalDate date) {
        return DailyTotals.isWholeUpTo(feed.reported(measure), date);
    }
}
