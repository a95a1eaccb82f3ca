package io.undercount.analysis.internal.series;

import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;

/**
 * The numbers that stand for weeks. A <em>label</em>, such as 202011 for 2020-W11, is how a week is stored and ordered.
 * A <em>count</em> of weeks from 1970 lines up series that start at different times, or use different calendars.
 */
public final class Weeks {
    private Weeks() {}

    public static int label(int year, int week) {
        return 100 * year + week;
    }

    public static int label(EpiWeek week) {
        return label(week.year(), week.week());
    }

    public static int yearOf(int label) {
        return label / 100;
    }

    public static int weekOf(int label) {
        return label % 100;
    }

    public static EpiWeek of(int label) {
        return new EpiWeek(yearOf(label), weekOf(label));
    }

    /** 1 January 1970 was a Thursday, which is inside a week of either calendar. */
    public static int countTo(EpiWeek week, WeekCalendar calendar) {
        return (int) Math.floorDiv(calendar.lastDayOf(week).toEpochDay(), 7L);
    }

    public static EpiWeek at(int count, WeekCalendar calendar) {
        return calendar.weekOf(LocalDate.ofEpochDay(7L * count));
    }
}
