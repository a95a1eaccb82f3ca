package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Ascertainment;
import io.undercount.avro.Inventory;
import io.undercount.avro.Lag;
import io.undercount.avro.Measure;
import io.undercount.avro.PathogenWeek;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariWeek;
import io.undercount.avro.Season;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One region at a glance.
 *
 * @param weekly whether the curve is of a weekly series, rather than a daily feed's days added up
 * @param summed whether its weeks are the sums of its children's
 * @param episode the latest, if the curve's weeks reach it
 * @param newest the rows of its last few weeks, for all causes
 */
public record RegionStatus(
        String region,
        Origin origin,
        boolean weekly,
        boolean summed,
        Curve curve,
        Choices choices,
        @Nullable SariEstimate episode,
        @Nullable Season season,
        List<SariWeek> newest,
        @Nullable Ascertainment ascertainment,
        @Nullable Lag lag) {
    private static final int NEWEST_WEEKS = 3;

    /** ECDC gives no positivity for fewer specimens. */
    private static final int MIN_TESTED = 10;

    /** What can be selected. */
    public record Choices(List<String> measures, List<String> ageGroups, List<String> pathogens) {}

    public static RegionStatus of(Results results, String region, Selection selection) {
        String own = Keys.prefix(region);
        String series = Keys.prefix(region, selection.measure());
        String stratum = Keys.prefix(region, selection.measure(), selection.ageGroup());
        boolean allAges = selection.ageGroup().isEmpty();
        List<String> weeklyMeasures = results.partsAfter(Catalogue.SARI_WEEKS, own);
        List<Inventory> days = weeklyMeasures.contains(Measure.cases.name())
                ? List.of()
                : results.last(Catalogue.INVENTORIES, Keys.prefix(region, Feed.CASES), 7 * (Curve.WEEKS + 1));
        boolean daily = !days.isEmpty() && selection.equals(Selection.of(Measure.cases));
        List<String> pathogens = results.partsAfter(Catalogue.PATHOGEN_WEEKS, stratum);
        List<SariWeek> weeks = daily ? List.of() : weeks(results, allAges ? series : stratum, allAges);
        Curve curve = daily
                ? DailyCurve.of(days)
                : selection.pathogen().isEmpty()
                        ? Curve.of(Point.allOf(weeks))
                        : confirmed(
                                weeks,
                                results.last(
                                        Catalogue.PATHOGEN_WEEKS,
                                        stratum + Keys.prefix(selection.pathogen()),
                                        2 * Curve.WEEKS),
                                pathogens.equals(List.of(selection.pathogen())));
        SariEstimate episode = latest(
                results, allAges ? Catalogue.SARI_ESTIMATES : Catalogue.SARI_AGE_ESTIMATES, allAges ? series : stratum);
        Choices choices = new Choices(
                Stream.concat(days.stream().limit(1).map(day -> Measure.cases.name()), weeklyMeasures.stream())
                        .toList(),
                results.partsAfter(Catalogue.SARI_AGE_WEEKS, series),
                pathogens);
        String counted = stratum + Keys.prefix(selection.pathogen());
        return new RegionStatus(
                region,
                Origin.of(results.reports(), region),
                !daily,
                weeks.stream().anyMatch(week -> week.getChildrenMissing() != null),
                daily ? curve : curve.with(results.all(Catalogue.FORECASTS, counted)),
                choices,
                isRecent(episode, curve) && selection.pathogen().isEmpty() ? episode : null,
                latestSeason(results, counted),
                newest(weeks, curve),
                latest(results, Catalogue.ASCERTAINMENT, own),
                latest(results, Catalogue.LAGS, own));
    }

    private static <V extends SpecificRecord> @Nullable V latest(Results results, ResultKind<V> kind, String prefix) {
        return results.last(kind, prefix, 1).stream().findFirst().orElse(null);
    }

    private static List<SariWeek> newest(List<SariWeek> weeks, Curve curve) {
        String first = curve.isEmpty()
                ? ""
                : curve.points()
                        .get(Math.max(0, curve.points().size() - NEWEST_WEEKS))
                        .week()
                        .toString();
        return weeks.stream()
                .filter(week -> week.getWeek().compareTo(first) >= 0)
                .limit(NEWEST_WEEKS)
                .toList();
    }

    public Optional<SariWeek> rowOf(EpiWeek week) {
        return newest.stream()
                .filter(row -> row.getWeek().equals(week.toString()))
                .findFirst();
    }

    /** Their names need not be in order, where the seasons' start has moved. */
    private static @Nullable Season latestSeason(Results results, String series) {
        return results.last(Catalogue.SEASONS, series, 2).stream()
                .max(Comparator.comparing(row -> requireNonNullElse(row.getLastWeek(), "")))
                .orElse(null);
    }

    private static boolean isRecent(@Nullable SariEstimate episode, Curve curve) {
        return episode != null
                && episode.getEndWeek() != null
                && !curve.isEmpty()
                && EpiWeek.parse(episode.getEndWeek())
                                .compareTo(curve.points().get(0).week())
                        >= 0;
    }

    private static List<SariWeek> weeks(Results results, String series, boolean allAges) {
        ResultKind<SariWeek> kind = allAges ? Catalogue.SARI_WEEKS : Catalogue.SARI_AGE_WEEKS;
        List<SariWeek> rows = results.last(kind, series, Curve.WEEKS);
        // A file may end in weeks that have no total yet.
        return !rows.isEmpty() && rows.get(rows.size() - 1).getTotal() == null
                ? results.last(kind, series, 2 * Curve.WEEKS)
                : rows;
    }

    /** A pathogen that is {@code alone} may have only its last row, and its counts are then those of the weeks. */
    private static Curve confirmed(List<SariWeek> weeks, List<PathogenWeek> rows, boolean alone) {
        Map<String, PathogenWeek> byWeek = rows.stream().collect(Collectors.toMap(PathogenWeek::getWeek, row -> row));
        boolean tests = weeks.stream()
                .map(week -> byWeek.get(week.getWeek()))
                .anyMatch(row -> row != null && row.getTested() != null);
        List<Point> points = Point.allOf(weeks);
        for (int i = 0; i < points.size(); i++) {
            PathogenWeek row = byWeek.get(weeks.get(i).getWeek());
            double confirmed = row != null
                    ? Point.known(row.getConfirmed())
                    : alone ? Point.known(weeks.get(i).getConfirmed()) : Double.NaN;
            Point week = points.get(i);
            double whole = !tests ? week.count() : row == null ? Double.NaN : Point.known(row.getTested());
            double share = whole >= MIN_TESTED && confirmed <= whole ? confirmed / whole : Double.NaN;
            // Results come after patients, so until a week is complete its confirmed share can only show that it is
            // high.
            points.set(
                    i,
                    week.confirmed(
                            confirmed, !tests && week.provisional() && share < Level.HIGH_SHARE ? Double.NaN : share));
        }
        return Curve.of(points);
    }

    /** Whether it has any results. */
    public boolean exists() {
        return !choices.measures().isEmpty() || lag != null;
    }
}
