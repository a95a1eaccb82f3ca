package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.ledger.Period;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.reporting.internal.DailyEvents;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.Irregularity;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a place's own daily counts came to be reported: what happened to its cases and its deaths, and who reported them. The population is the greatest that it has given, or NaN. */
public record DailyReporting(DailyEvents cases, DailyEvents deaths, Coverage coverage, double population) {
    public static final Setting<Double> DUMP_FACTOR = Setting.number(
            "quality.dump-factor", 4, 1, 1000, "A dump is this many times the highest of the last seven counts.");
    public static final Setting<Integer> DUMP_CASES =
            Setting.integer("quality.least-cases", 50, 1, 1_000_000, "A dump is at least this many cases above them.");
    public static final Setting<Double> CORRECTION_SHARE = Setting.number(
            "quality.correction-share", 0.1, 0, 1, "A correction is large if it takes this share of the total.");

    private static final int YEAR = 365;

    /** A list of single cases has no pauses. Who reported is taken from {@code reports}, which may be none. */
    public static DailyReporting of(DayCounts counts, List<Period<DailyStatement>> reports) {
        Function<Days, DailyEvents> events =
                stated -> counts.lineList() ? new DailyEvents(stated, List.of()) : DailyEvents.of(stated);
        double[] people = column(Fields.POPULATION, counts.cases(), reports);
        return new DailyReporting(
                events.apply(counts.cases()),
                events.apply(counts.deaths()),
                Coverage.of(
                        column(Fields.SITES, counts.cases(), reports),
                        column(Fields.SITES_EXPECTED, counts.cases(), reports),
                        column(Fields.COVERAGE, counts.cases(), reports),
                        people,
                        YEAR),
                people == null
                        ? Double.NaN
                        : Arrays.stream(Samples.known(people)).max().orElse(Double.NaN));
    }

    /** Each day's latest value of a field; null if no day has one. */
    private static double @Nullable [] column(String field, Days days, List<Period<DailyStatement>> reports) {
        double[] values = null;
        for (Period<DailyStatement> report : reports) {
            Period.Version<DailyStatement> latest = null;
            for (Period.Version<DailyStatement> version : report.versions()) {
                if (version.value().states(field)
                        && (latest == null
                                || version.last() > latest.last()
                                || (version.last() == latest.last()
                                        && version.value().compareTo(latest.value()) > 0))) {
                    latest = version;
                }
            }
            long stored = latest == null
                    ? -1
                    : requireNonNull(latest.value().whoReported().get(field));
            int place = report.number() - days.first();
            if (stored >= (field.equals(Fields.POPULATION) ? 1 : 0) && place >= 0 && place < days.values().length) {
                values = values == null ? Samples.unknown(days.values().length) : values;
                values[place] = WhoReported.value(field, stored).doubleValue();
            }
        }
        return values;
    }

    /** What makes a day a batch or a large correction. */
    public static Irregularity.Rules rules(Settings settings) {
        return new Irregularity.Rules(
                settings.get(DUMP_FACTOR), settings.get(DUMP_CASES), settings.get(CORRECTION_SHARE));
    }

    /** The share of the usual source that reported on a day; NaN if the feed does not say. */
    public double share(int day) {
        int place = day - cases.counts().first();
        return place < 0 || place >= cases.counts().values().length ? Double.NaN : coverage.share(place);
    }

    /** A day's count with its silent sites added. Empty if the feed does not say who reported, or nobody did. */
    public Optional<Estimate> whole(int day, double count) {
        return share(day) > 0 && !Double.isNaN(count)
                ? Optional.of(coverage.whole(
                        new Estimate(count, count, count), day - cases.counts().first(), share(day)))
                : Optional.empty();
    }

    /** Each day's count with its silent sites added; NaN where nobody reported. */
    public Days completed(Days counts) {
        return Days.of(counts.first(), counts.last(), day -> {
            double share = share(day);
            return share == 0 ? Double.NaN : counts.at(day) / (share < 1 ? share : 1);
        });
    }

    /** A series with such counts for its cases. */
    public DailySeries completed(DailySeries series) {
        return new DailySeries(
                series.stated(),
                completed(Days.of(series.first(), series.last(), series.cases()::at)),
                series.deaths(),
                series.delays(),
                series.childrenMissing(),
                series.completeThrough(),
                series.basis(),
                series.lineList());
    }
}
