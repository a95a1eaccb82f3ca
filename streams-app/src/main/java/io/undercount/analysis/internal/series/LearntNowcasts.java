package io.undercount.analysis.internal.series;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.epi.nowcast.Nowcaster;
import io.undercount.epi.nowcast.internal.CalibratedNowcaster;
import io.undercount.epi.nowcast.internal.LateSites;
import io.undercount.epi.nowcast.internal.Revision;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nowcasts of a series that is reported, from how its earlier weeks were revised. */
public final class LearntNowcasts implements Nowcasts {
    /** A week that is expected to change by less is complete. */
    private static final double NEGLIGIBLE = 0.005;

    private final WeeklySeries series;
    private final CalibratedNowcaster nowcaster;
    private final int unlearntWeeks;
    private final RecentEvents events;

    /** The index of the week of the latest publication that was not stale, which may lie past the axis. */
    private final int now;

    /** The time of each week's publication, and for a week without one, a time before any report. */
    private final long[] times;

    private final int firstLearnt;
    private final Map<Integer, Double> sourceGrowth = new HashMap<>();
    private final Map<Integer, Nowcaster.Nowcast> totals;
    private final Map<Integer, Nowcaster.Nowcast> confirmed;

    /** As of the last of the publications. */
    public LearntNowcasts(WeeklySeries series, Publications all, Settings settings) {
        this.series = series;
        unlearntWeeks = settings.get(SeriesSettings.PROVISIONAL_WEEKS);
        nowcaster = new CalibratedNowcaster(SeriesSettings.nowcaster(settings));
        int from = all.count() > 1 ? weekOfLast(all) - nowcaster.weeksOfPublications() : Integer.MAX_VALUE;
        events = new RecentEvents(from, all.count() > 1 ? PublicationEvent.find(series, all, from) : List.of());
        Publications publications = all.without(events.all().stream()
                .filter(event -> event.kind() == Revision.Kind.STALE)
                .map(PublicationEvent::time)
                .toList());
        now = weekOfLast(publications);
        int horizon = nowcaster.ladder().horizon();
        boolean recent = publications.count() > 1 && now - series.last() < horizon;
        firstLearnt = Math.max(0, now - Math.max(unlearntWeeks, recent ? horizon : 0));
        times = new long[recent ? nowcaster.weeksOfPublications() : 0];
        Arrays.setAll(times, weeksAgo -> publications.weeksAgo(weeksAgo).orElse(Long.MIN_VALUE));
        Optional<LateSites> late = Stream.of(Fields.SITES, Fields.COVERAGE)
                .filter(field -> recent && series.blocks().has(field))
                .findFirst()
                .map(field -> new LateSites(
                        nowcaster.ladder(),
                        triangle(WeekBlock.TOTAL),
                        (age, weeksAgo) -> series.asOf(now - age, times[weeksAgo], field),
                        this::isOrdinary));
        totals = recent ? run(WeekBlock.TOTAL, late, true) : Map.of();
        // A confirmed count that lagged behind a rise would look like under-reporting.
        confirmed = recent ? run(WeekBlock.CONFIRMED, late, false) : Map.of();
    }

    /** How many weeks of publications it looks at. */
    static int weeksOfPublications(Settings settings) {
        return new CalibratedNowcaster(SeriesSettings.nowcaster(settings)).weeksOfPublications()
                + PublicationEvent.WEEKS_BEFORE
                + 2;
    }

    private int weekOfLast(Publications publications) {
        return publications.count() == 0 ? Integer.MAX_VALUE : series.indexOf(Timeliness.dayOf(publications.last()));
    }

    private Nowcaster.Triangle triangle(int field) {
        return (age, weeksAgo) -> series.asOf(now - age, times[weeksAgo], field);
    }

    /** Whether no batch or cut came in the week up to a publication. */
    private boolean isOrdinary(int weeksAgo) {
        for (PublicationEvent event : events.all()) {
            long since = weeksAgo + 1 < times.length && times[weeksAgo + 1] > Long.MIN_VALUE
                    ? times[weeksAgo + 1]
                    : times[weeksAgo] - 1;
            if (event.kind() != Revision.Kind.STALE && since < event.time() && event.time() <= times[weeksAgo]) {
                return false;
            }
        }
        return true;
    }

    /** The ladder learns only the growth that late sites do not explain. */
    private Map<Integer, Nowcaster.Nowcast> run(int field, Optional<LateSites> lateSites, boolean steady) {
        Nowcaster.Triangle counts = triangle(field);
        if (lateSites.isEmpty()) {
            return nowcaster.run(counts, this::isOrdinary, steady);
        }
        LateSites late = lateSites.get();
        Map<Integer, Nowcaster.Nowcast> nowcasts = nowcaster.run(
                (age, weeksAgo) -> counts.count(age, weeksAgo) * late.toUsual(age, weeksAgo), this::isOrdinary, steady);
        nowcasts.replaceAll((age, ofUsual) -> {
            double growth = sourceGrowth.computeIfAbsent(age, late::growth);
            double back = 1 / late.toUsual(age, 0);
            Estimate count = ofUsual.count();
            // The late sites may bring nothing, or twice as much.
            double added = count.value() * back * (growth - 1);
            Estimate all = new Estimate(count.value() * back, count.low() * back, count.high() * back)
                    .plus(new Estimate(added, 0, 2 * added));
            return new Nowcaster.Nowcast(
                    new Estimate(all.value(), Math.floor(all.low() + 1e-6), Math.ceil(all.high() - 1e-6)),
                    ofUsual.growth() * growth);
        });
        return nowcasts;
    }

    @Override
    public Optional<Estimate> total(int week) {
        return of(totals, week);
    }

    @Override
    public Optional<Estimate> confirmed(int week) {
        return learntConfirmed(week).map(own -> Nowcasts.withinTotal(own, series, week, total(week)));
    }

    /** A ladder cannot make anything of a zero. Those still to be reported then get the confirmed share of the week before. */
    private Optional<Estimate> learntConfirmed(int week) {
        Optional<Estimate> own = of(confirmed, week);
        Estimate all = total(week).orElse(null);
        if (own.isEmpty() || own.get().value() > 0 || all == null) {
            return own;
        }
        double share = total(week - 1)
                .flatMap(before ->
                        confirmed(week - 1).map(part -> Math.min(1, part.value() / Math.max(1, before.value()))))
                .orElse(0.0);
        double count = series.totals()[week];
        return share > 0 && all.value() > count
                ? Optional.of(new Estimate(
                        share * (all.value() - count), 0, Math.max(own.get().high(), Math.ceil(all.high() - count))))
                : own;
    }

    private Optional<Estimate> of(Map<Integer, Nowcaster.Nowcast> byAge, int week) {
        return week < firstLearnt
                ? Optional.empty()
                : Optional.ofNullable(byAge.get(now - week)).map(Nowcaster.Nowcast::count);
    }

    @Override
    public double sourceGrowth(int week) {
        return sourceGrowth.isEmpty() || total(week).isEmpty() ? 1 : sourceGrowth.getOrDefault(now - week, 1.0);
    }

    @Override
    public boolean isProvisional(int week) {
        int age = now - week;
        if (week < firstLearnt || !totals.containsKey(age)) {
            return age <= unlearntWeeks;
        }
        return age <= 0 || willChange(totals.get(age)) || willChange(confirmed.get(age));
    }

    private static boolean willChange(Nowcaster.@Nullable Nowcast nowcast) {
        return nowcast != null && Math.abs(nowcast.growth() - 1) > NEGLIGIBLE;
    }

    @Override
    public int firstLearnt() {
        return firstLearnt;
    }

    @Override
    public RecentEvents events() {
        return events;
    }
}
