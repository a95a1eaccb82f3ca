package io.undercount.situation.internal;

import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.avro.Measure;
import io.undercount.avro.Outcome;
import io.undercount.avro.Undercount;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How many of one kind were missed in a frame's week, and in its season. Null is a period without counts. */
public record Missed(@Nullable Figure week, @Nullable Figure season) {
    /** A kind is a pathogen's name, or one of these two. No pathogen's has a space. */
    public static final String ALL_CAUSES = "";

    public static final String INFECTIONS = "all infections";

    static final Missed NONE = new Missed(null, null);

    private static final int MONTHS = 15;

    static Missed of(Results results, String region, Selection selection, String kind, Frame frame) {
        List<Undercount> months = results.last(Catalogue.UNDERCOUNTS, prefixOf(region, selection, kind), MONTHS);
        if (months.size() == MONTHS && months.get(0).getFrom().isAfter(frame.since())) {
            months = months(results, region, selection, kind);
        }
        Periods week = new Periods(null, frame.firstDay(), frame.lastDay());
        Periods season = new Periods(null, frame.since(), frame.lastDay());
        Map<String, Undercount> rows = UndercountRows.within(months, List.of(week, season)).stream()
                .collect(Collectors.toMap(Undercount::getPeriod, row -> row, (one, same) -> one));
        Function<Periods, Optional<Figure>> figure =
                period -> Optional.ofNullable(rows.get(period.since() + "/" + period.until()))
                        .map(Figure::of);
        // The newest days of infection have not shown yet, and a part of a week must not pass for it.
        return new Missed(
                figure.apply(week)
                        .filter(all ->
                                all.from().equals(frame.firstDay()) && all.to().equals(frame.lastDay()))
                        .orElse(null),
                figure.apply(season).orElse(null));
    }

    static List<Undercount> months(Results results, String region, Selection selection, String kind) {
        return results.all(Catalogue.UNDERCOUNTS, prefixOf(region, selection, kind));
    }

    private static String prefixOf(String region, Selection selection, String kind) {
        return kind.equals(INFECTIONS)
                ? Keys.prefix(region, Outcome.infections)
                : Keys.prefix(
                        region,
                        selection.measure() == Measure.cases ? Outcome.patients : Outcome.deaths,
                        kind,
                        selection.ageGroup());
    }

    Missed plus(Missed other) {
        return new Missed(plus(week, other.week), plus(season, other.season));
    }

    private static @Nullable Figure plus(@Nullable Figure one, @Nullable Figure other) {
        return one == null ? other : other == null ? one : one.plus(other);
    }

    /** The season's number, or less than any if it is not known. */
    double size() {
        return season == null
                ? -2
                : season.missed().isKnown() ? Math.max(0, season.missed().value()) : -1;
    }

    public Point.Estimate percent() {
        return season == null ? Point.Estimate.NONE : season.percentMissed();
    }
}
