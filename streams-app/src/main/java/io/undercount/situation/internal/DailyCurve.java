package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Inventory;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A daily feed's days, added up to the weeks that have all seven. */
final class DailyCurve {
    /** As for a weekly parent, a child that has been missing for longer is no longer awaited. */
    private static final int LONGEST_WAIT_WEEKS = 8;

    private DailyCurve() {}

    static Curve of(List<Inventory> days) {
        NavigableMap<EpiWeek, List<Inventory>> weeks = days.stream()
                .filter(day -> day.getConfirmed() != null)
                .collect(Collectors.groupingBy(
                        day -> WeekCalendar.EPI.weekOf(LocalDate.parse(day.getDate())),
                        TreeMap::new,
                        Collectors.toList()));
        List<Point> points = new ArrayList<>();
        weeks.forEach((week, its) -> {
            int usuallyMissing =
                    weeks
                            .subMap(WeekCalendar.EPI.plusWeeks(week, -LONGEST_WAIT_WEEKS), true, week, true)
                            .values()
                            .stream()
                            .flatMap(List::stream)
                            .mapToInt(DailyCurve::childrenMissing)
                            .min()
                            .orElseThrow();
            if (its.size() == 7) {
                points.add(pointOf(week, its, its.stream().anyMatch(day -> childrenMissing(day) > usuallyMissing)));
            }
        });
        return Curve.of(points);
    }

    private static int childrenMissing(Inventory day) {
        return requireNonNullElse(day.getChildrenMissing(), 0);
    }

    private static Point pointOf(EpiWeek week, List<Inventory> days, boolean lacksChildren) {
        double count = days.stream().mapToDouble(Inventory::getConfirmed).sum();
        Point.Estimate complete = lacksChildren
                ? Point.Estimate.NONE
                : days.stream()
                        .map(DailyCurve::complete)
                        .reduce(Point.Estimate::plus)
                        .orElseThrow();
        return new Point(
                week,
                count,
                Point.Estimate.NONE,
                Point.Estimate.NONE,
                lacksChildren,
                Double.NaN,
                Double.NaN,
                count,
                complete,
                Double.NaN);
    }

    /** Not known on a day on which nobody reported. */
    private static Point.Estimate complete(Inventory day) {
        return day.getCoverage() == null
                ? Point.Estimate.of(day.getConfirmed(), day.getConfirmed(), day.getConfirmed())
                : Point.Estimate.of(day.getComplete(), day.getCompleteLow(), day.getCompleteHigh());
    }
}
