package io.undercount.analysis.sentinel;

import io.undercount.analysis.daily.DailyFeeds;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.methods.sentinel.SentinelMethod;
import io.undercount.settings.Settings;

/**
 * Judges a region's daily series, and those of its children beside one another.
 *
 * @deprecated Use {@link io.undercount.analysis.BatchAnalysis}.
 */
@Deprecated
public final class SentinelAnalysis {
    private final SentinelMethod method;

    public SentinelAnalysis(Settings settings) {
        method = new SentinelMethod(settings, new Hierarchy(settings));
    }

    public void analyse(DailyFeeds daily, Findings findings) {
        analyseOwn(daily, findings);
        compareChildren(daily, findings);
    }

    /** The region's inventories, fits and lag. */
    public void analyseOwn(DailyFeeds daily, Findings findings) {
        method.analyseOwn(daily.feed(), findings);
    }

    /** Its spatial results. */
    public void compareChildren(DailyFeeds daily, Findings findings) {
        method.compareChildren(daily.feed(), findings);
    }
}
