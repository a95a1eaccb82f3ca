package io.undercount.situation.internal;

import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The week and the season that a briefing tells of.
 *
 * @param season false if no season can be seen, so that {@code since} is a year back
 */
public record Frame(EpiWeek week, WeekCalendar calendar, LocalDate since, boolean season) {
    /** The season is that of the whole, or else the one that most regions are in. */
    static Frame of(Situation situation, EpiWeek week) {
        WeekCalendar calendar = situation.calendar(week);
        String whole = situation
                .total()
                .filter(total -> total.added() == 0)
                .map(Total::region)
                .orElse("");
        List<RegionStatus> regions = situation.regions().stream()
                .filter(region -> whole.isEmpty()
                        ? region.curve().at(week).isPresent()
                        : region.region().equals(whole))
                .toList();
        Optional<LocalDate> start = regions.stream()
                .flatMap(region -> Stream.ofNullable(region.season()))
                .flatMap(season -> Stream.ofNullable(season.getFirstWeek()))
                .map(first -> calendar.firstDayOf(EpiWeek.parse(first)))
                .filter(day -> !day.isAfter(calendar.firstDayOf(week))
                        && day.plusWeeks(54).isAfter(calendar.firstDayOf(week)))
                .collect(Collectors.groupingBy(day -> day, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(votes -> 2 * votes.getValue() > regions.size() / 2)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
        return new Frame(week, calendar, start.orElse(calendar.firstDayOf(week).minusWeeks(51)), start.isPresent());
    }

    public LocalDate firstDay() {
        return calendar.firstDayOf(week);
    }

    public LocalDate lastDay() {
        return calendar.lastDayOf(week);
    }
}
