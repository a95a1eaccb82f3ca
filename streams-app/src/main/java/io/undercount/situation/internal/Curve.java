package io.undercount.situation.internal;

import io.undercount.avro.Forecast;
import io.undercount.schemas.EpiWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A series' latest weeks, with none left out. The last has a count, unless there are no points. The forecasts are those from that week, for the weeks after it. */
public record Curve(List<Point> points, List<Forecast> forecasts) {
    public static final int WEEKS = 26;
    static final Curve NONE = new Curve(List.of());

    public Curve(List<Point> points) {
        this(points, List.of());
    }

    /** Forecasts follow the weeks by a moment, and those of another week are left out. */
    Curve with(List<Forecast> rows) {
        return new Curve(
                points,
                rows.stream()
                        .filter(row -> !isEmpty()
                                && row.getHorizon() > 0
                                && row.getOriginWeek().equals(latest().week().toString()))
                        .toList());
    }

    /** From weeks in order, which may have gaps. */
    static Curve of(List<Point> weeks) {
        NavigableMap<EpiWeek, Point> known = new TreeMap<>();
        weeks.stream().filter(Point::isKnown).forEach(point -> known.put(point.week(), point));
        List<Point> points = new ArrayList<>();
        for (EpiWeek week = known.isEmpty() ? null : known.lastKey();
                week != null && points.size() < WEEKS && week.compareTo(known.firstKey()) >= 0;
                week = before(week, known.keySet())) {
            points.add(0, known.getOrDefault(week, Point.unknown(week)));
        }
        return new Curve(List.copyOf(points));
    }

    /** The rows do not say whether their year has a week 53, except by having one. */
    private static EpiWeek before(EpiWeek week, Set<EpiWeek> known) {
        if (week.week() > 1) {
            return new EpiWeek(week.year(), week.week() - 1);
        }
        EpiWeek extra = new EpiWeek(week.year() - 1, 53);
        return known.contains(extra) ? extra : new EpiWeek(week.year() - 1, 52);
    }

    /** In the weeks that all of them have. */
    static Curve sum(List<Curve> curves) {
        Map<EpiWeek, List<Point>> byWeek =
                curves.stream().flatMap(curve -> curve.points.stream()).collect(Collectors.groupingBy(Point::week));
        return of(byWeek.values().stream()
                .filter(points -> points.size() == curves.size())
                .map(points -> points.stream().reduce(Point::plus).orElseThrow())
                .toList());
    }

    /** Without the weeks after one that it has. Its forecasts stay, since they are the best that is known of its trend. */
    Curve upTo(EpiWeek week) {
        return at(week).isEmpty()
                ? this
                : new Curve(
                        points.stream()
                                .filter(point -> point.week().compareTo(week) <= 0)
                                .toList(),
                        forecasts);
    }

    public boolean isEmpty() {
        return points.isEmpty();
    }

    public Point latest() {
        return points.get(points.size() - 1);
    }

    Optional<Point> at(EpiWeek week) {
        return points.stream()
                .filter(point -> point.week().equals(week) && point.isKnown())
                .findFirst();
    }

    public Level level() {
        return isEmpty() ? Level.UNKNOWN : Level.of(latest());
    }

    public Level levelBefore() {
        return points.size() < 2 ? Level.UNKNOWN : Level.of(points.get(points.size() - 2));
    }

    /** Whether it is high, and the week before was not, or not so far. */
    public boolean hasBecomeHigh() {
        if (points.size() < 2) {
            return false;
        }
        Point before = points.get(points.size() - 2);
        return level().isHigh()
                && (levelBefore() == Level.USUAL
                        || before.best() <= before.expected().high());
    }

    public Trend trend() {
        return forecasts.isEmpty()
                ? Trend.of(points)
                : Trend.of(Point.known(forecasts.get(0).getPRising()));
    }
}
