package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Inventory;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.IncubationPeriod;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Judges a region's daily series, and those of its children beside one another. */
public final class SentinelMethod implements Method {
    /** After this many days of which nothing is known, the rest of a gap gets no rows. */
    private static final int LONGEST_LISTED_GAP = 366;

    private final Settings settings;
    private final IncubationPeriod incubation;
    private final List<Job> jobs;

    public SentinelMethod(Settings settings, Hierarchy hierarchy) {
        jobs = List.of(
                new Job(
                        "sentinel",
                        DailyFeed.INPUTS,
                        (state, findings) -> analyseOwn(hierarchy.region(state).daily(), findings)),
                new Job(
                        "spatial",
                        DailyFeed.INPUTS,
                        (state, findings) ->
                                compareChildren(hierarchy.region(state).daily(), findings)));
        this.settings = settings;
        incubation = IncubationPeriod.of(
                settings.get(SentinelParameters.INCUBATION), settings.get(SentinelParameters.INCUBATION_DAYS));
        Optional<LocalDate> from = settings.find(SentinelParameters.FROM);
        if (from.isPresent()
                && settings.find(SentinelParameters.TO)
                        .filter(from.get()::isAfter)
                        .isPresent()) {
            throw new BadSettingException("sentinel.from is after sentinel.to");
        }
    }

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION ? jobs : List.of();
    }

    /** The region's inventories, fits and lag. */
    public void analyseOwn(DailyFeed daily, Findings findings) {
        String region = daily.region();
        Windows windows = new Windows(settings, region);
        DataQuality quality = new DataQuality(settings);
        Map<Feed, Infections> feeds = new EnumMap<>(Feed.class);
        for (Feed feed : DailyFeed.FEEDS) {
            daily.get(feed).ifPresent(series -> {
                Optional<DailyReporting> reporting = daily.reporting(feed);
                Infections infections =
                        infections(reporting.map(own -> own.completed(series)).orElse(series));
                feeds.put(feed, infections);
                if (findings.wants(Catalogue.INVENTORIES)) {
                    addInventory(daily, feed, infections, findings);
                }
                if (findings.wants(Catalogue.CURVE_FITS)) {
                    Window window = windows.within(infections.inventory.first(), infections.settledThrough);
                    CurveFits.add(region, feed, infections.wave(window), window, settings, findings);
                }
                reporting.ifPresent(own -> quality.addAlerts(region, feed, series, own, findings));
            });
        }
        Infections hcw = feeds.get(Feed.HCW);
        if (hcw != null
                && Stream.of(Catalogue.LAGS, Catalogue.ALERTS, Catalogue.UNDERCOUNTS)
                        .anyMatch(findings::wants)) {
            quality.addReusedIds(region, daily.reusedIds(), hcw.series, findings);
            Map<Feed, DailySeries> parts = daily.partsWithBothFeeds();
            parts.forEach((feed, sum) -> feeds.put(feed, infections(sum)));
            new Lags(region, !parts.isEmpty(), windows, quality, settings)
                    .add(feeds.getOrDefault(Feed.HCW, hcw), feeds.get(Feed.CASES), findings);
        }
    }

    /** Its spatial results. */
    public void compareChildren(DailyFeed daily, Findings findings) {
        if (Stream.of(Catalogue.SPATIAL_CORRELATIONS, Catalogue.SPATIAL_LAGS, Catalogue.ALERTS)
                .anyMatch(findings::wants)) {
            new SpatialAnalysis(daily, this::infections, new Windows(settings, daily.region()), settings).add(findings);
        }
    }

    private Infections infections(DailySeries series) {
        return new Infections(series, incubation.plus(SentinelParameters.delay(settings, series.basis())));
    }

    private static void addInventory(DailyFeed daily, Feed feed, Infections infections, Findings findings) {
        Days cases = daily.get(feed).orElseThrow().cases();
        Optional<DailyReporting> reporting = daily.reporting(feed);
        Days missing = infections.series.childrenMissing();
        int unknownDays = 0;
        for (int day = infections.inventory.first(); day <= infections.inventory.last(); day++) {
            unknownDays =
                    Double.isNaN(cases.at(day)) && Double.isNaN(infections.inventory.at(day)) ? unknownDays + 1 : 0;
            if (unknownDays > LONGEST_LISTED_GAP) {
                continue;
            }
            Inventory row = new Inventory(
                    daily.region(),
                    feed.toString(),
                    Window.date(day),
                    Figures.of(cases.at(day)),
                    Figures.of(infections.inventory.at(day)),
                    day > infections.settledThrough,
                    missing == null ? null : (int) missing.at(day));
            if (reporting.isPresent()) {
                row.setCoverage(Figures.of(reporting.get().share(day)));
                reporting.get().whole(day, cases.at(day)).ifPresent(whole -> {
                    row.setComplete(Figures.of(whole.value()));
                    row.setCompleteLow(Figures.of(whole.low()));
                    row.setCompleteHigh(Figures.of(whole.high()));
                });
            }
            findings.add(Catalogue.INVENTORIES, row);
        }
    }
}
