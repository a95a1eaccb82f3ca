package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.avro.SpatialCorrelation;
import io.undercount.avro.SpatialLag;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.Shares;
import io.undercount.epi.stats.Pearson;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the two feeds across those children of a region that have both (Wang et al., Eq. 8 and 9). */
final class SpatialAnalysis {
    private static final int LEAST_REGIONS = 3;

    private final String parent;
    private final Windows windows;
    private final Settings settings;
    private final List<Child> children = new ArrayList<>();

    private record Child(String name, Infections hcw, Infections cases, Days hcwSums, Days caseSums) {}

    SpatialAnalysis(DailyFeed daily, Function<DailySeries, Infections> infections, Windows windows, Settings settings) {
        parent = daily.region();
        this.windows = windows;
        this.settings = settings;
        int lastHcwDay = daily.get(Feed.HCW).map(DailySeries::last).orElse(Integer.MIN_VALUE);
        daily.childrenWithBothFeeds().forEach((name, feeds) -> {
            DailySeries hcw = feeds.get(Feed.HCW);
            DailySeries cases = feeds.get(Feed.CASES);
            if (hcw != null && cases != null) {
                Infections workers = infections.apply(hcw.extendedTo(lastHcwDay));
                Infections all = infections.apply(cases);
                children.add(new Child(
                        name,
                        workers,
                        all,
                        sumsBeside(workers.settled, all.settled),
                        sumsBeside(all.settled, workers.settled)));
            }
        });
    }

    /** Running sums that pass over the other feed's gaps too, so that the two cover the same days. */
    private static Days sumsBeside(Days own, Days other) {
        return Days.of(
                        own.first(),
                        own.last(),
                        day -> day <= other.last() && Double.isNaN(other.at(day)) ? Double.NaN : own.at(day))
                .cumulative();
    }

    void add(Findings findings) {
        if (children.size() < 2) {
            return;
        }
        int first = children.stream()
                .mapToInt(child -> Math.min(child.hcw.inventory.first(), child.cases.inventory.first()))
                .min()
                .orElseThrow();
        int last = children.stream()
                .mapToInt(child -> Math.min(child.hcw.settledThrough, child.cases.settledThrough))
                .max()
                .orElseThrow();
        if (children.size() >= LEAST_REGIONS) {
            addCorrelations(new Window(first, last), findings);
            addLags(windows.within(first, last), findings);
        }
        Days allHcw = Days.of(first, last, day -> sumWhereBothKnown(Child::hcw, day));
        Days allCases = Days.of(first, last, day -> sumWhereBothKnown(Child::cases, day));
        children.forEach(child -> addDivergence(child, allHcw, allCases, findings));
    }

    private Pearson.Moments across(Function<Child, Days> hcw, Function<Child, Days> cases, int day, int lag) {
        return Pearson.moments(
                children.stream()
                        .mapToDouble(child -> hcw.apply(child).at(day - lag))
                        .toArray(),
                children.stream()
                        .mapToDouble(child -> cases.apply(child).at(day))
                        .toArray(),
                0);
    }

    private Pearson.Moments daily(int day, int lag) {
        return across(child -> child.hcw.settled, child -> child.cases.settled, day, lag);
    }

    private double cumulative(int day, int lag) {
        return across(Child::hcwSums, Child::caseSums, day, lag).r();
    }

    private void addCorrelations(Window all, Findings findings) {
        all.days().forEach(day -> {
            Pearson.Moments daily = daily(day, 0);
            if (daily.pairs() >= LEAST_REGIONS) {
                findings.add(
                        Catalogue.SPATIAL_CORRELATIONS,
                        new SpatialCorrelation(
                                parent,
                                Window.date(day),
                                Figures.of(daily.r()),
                                Figures.of(cumulative(day, 0)),
                                daily.pairs()));
            }
        });
    }

    private void addLags(Window window, Findings findings) {
        IntStream.rangeClosed(0, settings.get(SentinelParameters.SPATIAL_LAGS))
                .mapToObj(lag -> new SpatialLag(
                        parent,
                        lag,
                        mean(window, day -> daily(day, lag).r()),
                        mean(window, day -> cumulative(day, lag))))
                .forEach(row -> findings.add(Catalogue.SPATIAL_LAGS, row));
    }

    private static @Nullable Double mean(Window window, IntToDoubleFunction correlation) {
        return Figures.of(Samples.mean(
                Samples.known(window.days().mapToDouble(correlation).toArray())));
    }

    private static boolean hasBoth(Child child, int day) {
        return !Double.isNaN(child.hcw.trusted(day) + child.cases.trusted(day));
    }

    private double sumWhereBothKnown(Function<Child, Infections> feed, int day) {
        return children.stream()
                .filter(child -> hasBoth(child, day))
                .mapToDouble(child -> feed.apply(child).trusted(day))
                .sum();
    }

    private void addDivergence(Child child, Days allHcw, Days allCases, Findings findings) {
        int last = Math.min(child.hcw.settledThrough, child.cases.settledThrough);
        Function<IntToDoubleFunction, Days> sums =
                value -> Days.of(allHcw.first(), last, day -> hasBoth(child, day) ? value.applyAsDouble(day) : 0)
                        .cumulative();
        List<Days> cells = List.of(
                sums.apply(child.hcw::trusted),
                sums.apply(child.cases::trusted),
                sums.apply(day -> allHcw.at(day) - child.hcw.trusted(day)),
                sums.apply(day -> allCases.at(day) - child.cases.trusted(day)));
        int leastCases = settings.get(SentinelParameters.LEAST_CASES);
        double ratio = settings.get(SentinelParameters.DIVERGENCE);
        Function<Window, Optional<Shares>> rule = window -> Optional.of(shares(cells, window))
                .filter(shares -> shares.reported() + shares.otherReported() > 0)
                .filter(shares -> shares.hcw() > leastCases && shares.ratioLow() > ratio);
        for (Windows.Spell<Shares> spell : windows.spells(allHcw.first(), last, rule)) {
            findings.add(Catalogue.ALERTS, alert(child, spell));
        }
    }

    private static Shares shares(List<Days> runningSums, Window window) {
        double[] cells = runningSums.stream()
                .mapToDouble(sums -> Math.max(0, sums.at(window.to()) - sums.at(window.from() - 1)))
                .toArray();
        return new Shares(cells[0], cells[1], cells[2], cells[3]);
    }

    private Alert alert(Child child, Windows.Spell<Shares> spell) {
        Shares shares = spell.evidence();
        int end = spell.last().to();
        return new AlertDraft(AlertRule.SPATIAL_DIVERGENCE, child.name, parent, Window.date(spell.start()))
                .until(Window.date(end), spell.active())
                .evidence("hcw_share", shares.hcwShare())
                .evidence("reported_share", shares.reportedShare())
                .evidence("ratio", shares.ratio())
                .test("ratio_low", shares.ratioLow(), settings.get(SentinelParameters.DIVERGENCE))
                .build(
                        Severity.WARNING,
                        child.cases.series.isHistorical(child.cases.lastReportFor(end), new Timeliness(settings)),
                        Code.SPATIAL_DIVERGENCE.with(
                                child.name, 100 * shares.hcwShare(), parent, 100 * shares.reportedShare()));
    }
}
