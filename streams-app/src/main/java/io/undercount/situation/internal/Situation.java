package io.undercount.situation.internal;

import io.undercount.avro.Measure;
import io.undercount.epi.stats.Samples;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** All regions at a glance. */
public final class Situation {
    private static final double MOST_COUNTS = 0.8;

    private final List<RegionStatus> regions;
    private final Gazetteer gazetteer;
    private final Optional<Total> total;

    public Situation(List<RegionStatus> regions, Function<List<String>, Gazetteer> gazetteer) {
        this.regions = regions.stream().filter(RegionStatus::exists).toList();
        this.gazetteer =
                gazetteer.apply(this.regions.stream().map(RegionStatus::region).toList());
        total = Total.of(leading(), this.regions, this::parentOf);
    }

    public static List<RegionStatus> statuses(Results results, Selection selection) {
        return results.regions().parallelStream()
                .map(region -> RegionStatus.of(results, region, selection))
                .toList();
    }

    /** Cases, unless more regions report deaths. */
    public static Measure usualMeasure(List<RegionStatus> regions) {
        ToLongFunction<Measure> reporting = measure -> regions.stream()
                .filter(region -> region.choices().measures().contains(measure.name()))
                .count();
        return reporting.applyAsLong(Measure.deaths) > reporting.applyAsLong(Measure.cases)
                ? Measure.deaths
                : Measure.cases;
    }

    public List<RegionStatus> regions() {
        return regions;
    }

    public Gazetteer gazetteer() {
        return gazetteer;
    }

    public Optional<Total> total() {
        return total;
    }

    /** The one that its reports name, or else its country if that is known. */
    public String parentOf(RegionStatus region) {
        return region.origin().parent().isEmpty()
                ? gazetteer.countryOf(region.region())
                : region.origin().parent();
    }

    /**
     * The latest week that half of the regions which still report have reached, so that neither an early region nor a mistyped
     * week moves it. Daily feeds run ahead, so they count only if there are no weekly ones.
     */
    public Optional<EpiWeek> week() {
        List<Curve> current = stillReporting(leading());
        return current.isEmpty()
                ? Optional.empty()
                : Optional.of(current.get((current.size() - 1) / 2).latest().week());
    }

    /** The week that everything is told of: that one, unless the total is known only for a week or two before it. */
    public Optional<EpiWeek> reportedWeek() {
        return week().map(week -> total().map(Total::curve)
                .filter(curve -> !isBehind(curve, week) && curve.latest().week().compareTo(week) < 0)
                .map(curve -> curve.latest().week())
                .orElse(week));
    }

    /** The newest come first. They are not far behind a quarter of the regions, nor behind those that hold most of the counts. */
    static List<Curve> stillReporting(List<RegionStatus> regions) {
        List<Curve> curves = regions.stream()
                .map(RegionStatus::curve)
                .sorted(Comparator.comparing((Curve curve) -> curve.latest().week())
                        .reversed())
                .toList();
        if (curves.isEmpty()) {
            return curves;
        }
        double[] counts = Samples.runningSums(curves.stream()
                .mapToDouble(curve -> curve.points().stream()
                        .filter(Point::isKnown)
                        .mapToDouble(Point::count)
                        .sum())
                .toArray());
        int pace = curves.size() < 3 ? 0 : Math.max(1, curves.size() / 4);
        while (pace > 0 && counts[pace - 1] > MOST_COUNTS * counts[counts.length - 1]) {
            pace--;
        }
        EpiWeek recent = curves.get(pace).latest().week();
        return curves.stream().filter(curve -> !isBehind(curve, recent)).toList();
    }

    /** Those with counts. Daily cases and weekly SARI are different things, so they are all of one kind. */
    private List<RegionStatus> leading() {
        List<RegionStatus> counted =
                regions.stream().filter(region -> !region.curve().isEmpty()).toList();
        boolean weekly = counted.stream().anyMatch(RegionStatus::weekly);
        return counted.stream().filter(region -> region.weekly() == weekly).toList();
    }

    /** Whether any region's latest count is of this week. */
    public boolean endsIn(EpiWeek week) {
        return leading().stream()
                .anyMatch(region -> region.curve().latest().week().equals(week));
    }

    /** The one that most regions use, of those that have this week. */
    public WeekCalendar calendar(EpiWeek week) {
        ToLongFunction<WeekCalendar> users = calendar -> regions.stream()
                .filter(region -> region.origin().calendar() == calendar
                        && region.curve().at(week).isPresent())
                .count();
        return users.applyAsLong(WeekCalendar.ISO) > users.applyAsLong(WeekCalendar.EPI)
                ? WeekCalendar.ISO
                : WeekCalendar.EPI;
    }

    /** Whether a region's curve ends so long before a week that it says nothing of it. */
    public static boolean isBehind(Curve curve, EpiWeek week) {
        return curve.isEmpty()
                || WeekCalendar.EPI
                        .firstDayOf(curve.latest().week())
                        .plusWeeks(2)
                        .isBefore(WeekCalendar.EPI.firstDayOf(week));
    }

    public SortedSet<String> choices(Function<RegionStatus.Choices, List<String>> which) {
        return regions.stream()
                .flatMap(region -> which.apply(region.choices()).stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
