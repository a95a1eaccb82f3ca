package io.undercount.analysis.internal.methods.undercounts;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.analysis.internal.series.SignalSample;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.DateBasis;
import io.undercount.epi.ascertainment.internal.ComparableDays;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What a region's daily feed and its signals give to its totals. Its layout is stored, and may not change.
 *
 * @param parent empty if there is none
 * @param summed whether the feed is the sum of the region's children
 * @param shares each day's coverage; NaN if the feed does not say
 * @param comparableDeaths without the days whose deaths cannot be set against the cases
 * @param population NaN if it is not known
 */
record DailyInput(
        String parent,
        boolean summed,
        DateBasis basis,
        Days cases,
        Days shares,
        Days deaths,
        Days comparableDeaths,
        double population,
        List<SignalSample> samples) {
    private static final Days NO_DAYS = new Days(0, new double[0]);

    static final DailyInput NONE = ofSignals(List.of());

    private static DailyInput ofSignals(List<SignalSample> samples) {
        return new DailyInput("", false, DateBasis.report, NO_DAYS, NO_DAYS, NO_DAYS, NO_DAYS, Double.NaN, samples);
    }

    /** Empty if the region has neither. */
    static Optional<DailyInput> of(Region region, Hierarchy hierarchy, Settings settings) {
        List<SignalSample> samples = SignalSample.allOf(region.state(), settings);
        DailyFeed feed = region.daily();
        Optional<DailyReporting> reporting = feed.reporting(Feed.CASES);
        return feed.get(Feed.CASES)
                .map(series -> {
                    int first = series.first();
                    int last = Math.max(first, Math.min(series.last(), series.completeThrough()));
                    double[] cases = series.cases().slice(first, last);
                    double[] deaths = series.deaths().slice(first, last);
                    return new DailyInput(
                            feed.parent(hierarchy::subjectOf),
                            reporting.isEmpty(),
                            series.basis(),
                            new Days(first, cases),
                            Days.of(
                                    first,
                                    series.last(),
                                    day -> reporting.map(own -> own.share(day)).orElse(Double.NaN)),
                            series.deaths(),
                            Samples.known(deaths).length == 0
                                    ? NO_DAYS
                                    : new Days(
                                            first,
                                            new ComparableDays(
                                                            cases,
                                                            deaths,
                                                            feed.casesWithoutDeaths()
                                                                    .slice(first, last))
                                                    .laterDeaths()),
                            reporting.map(DailyReporting::population).orElse(Double.NaN),
                            samples);
                })
                .or(() -> samples.isEmpty() ? Optional.empty() : Optional.of(ofSignals(samples)));
    }

    boolean hasCases() {
        return Samples.known(cases.values()).length > 0;
    }

    /** Some counts with silent sites added. */
    Days complete(Days counts) {
        return Days.of(counts.first(), counts.last(), day -> {
            double share = day < shares.first() ? Double.NaN : shares.at(day);
            return share == 0 ? Double.NaN : counts.at(day) / (share < 1 ? share : 1);
        });
    }

    /** The feed's own deaths by day. Nothing but its coverage can show that any were missed. */
    Breakdowns deathsOf(String pathogen) {
        Breakdowns all = new Breakdowns();
        Coverage coverage = Samples.known(shares.values()).length == 0
                ? Coverage.NONE
                : Coverage.of(null, null, shares.values(), null, 1);
        Days complete = complete(deaths);
        for (int day = Math.max(deaths.first(), shares.first()); day <= Math.min(deaths.last(), shares.last()); day++) {
            if (!Double.isNaN(complete.at(day))) {
                boolean covered = !Double.isNaN(shares.at(day));
                all.add(
                        pathogen,
                        Breakdown.ofPlace(day, day, deaths.at(day), population)
                                .add(Part.SILENT, complete.at(day) - deaths.at(day))
                                .addError(coverage.errorOfWhole(deaths.at(day), day - shares.first(), shares.at(day)))
                                .note(covered ? Note.ESTIMATED : Note.NOT_ESTIMATED)
                                .note(Note.COVERAGE, covered)
                                .note(Note.NEEDS_ALL_CAUSES));
            }
        }
        return all;
    }

    Contribution to(String region) {
        Packer out = Packer.versioned().text(parent).flag(summed).text(basis.name());
        Stream.of(cases, shares, deaths, comparableDeaths)
                .forEach(days -> out.number(days.first()).reals(days.values()));
        out.real(population).list(samples, sample -> sample.packInto(out));
        return new Contribution(TotalsInput.of(region), TotalsInput.DAILY, out.toBytes());
    }

    static DailyInput in(SubjectState totals) {
        byte[] bytes = totals.contributions().get(TotalsInput.DAILY);
        if (bytes == null) {
            return NONE;
        }
        Unpacker in = Unpacker.versioned(bytes);
        Supplier<Days> days = () -> new Days(in.integer(), in.reals());
        return new DailyInput(
                in.text(),
                in.flag(),
                DateBasis.valueOf(in.text()),
                days.get(),
                days.get(),
                days.get(),
                days.get(),
                in.real(),
                in.list(() -> SignalSample.unpack(in)));
    }
}
