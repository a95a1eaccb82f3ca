package io.undercount.analysis.sari;

import io.undercount.schemas.EpiWeek;

/** Weeks from one to another, both included. */
public record WeekRange(EpiWeek from, EpiWeek to) {
    public static final WeekRange ALL = new WeekRange(new EpiWeek(1000, 1), new EpiWeek(9999, 52));

    public WeekRange {
        if (from.compareTo(to) > 0) {
            throw new IllegalArgumentException(from + " is after " + to);
        }
    }

    /** Reads a text such as {@code 2017-W01:2019-W52}. */
    public static WeekRange parse(String text) {
        String[] ends = text.split(":", -1);
        if (ends.length != 2) {
            throw new IllegalArgumentException("'" + text + "' is not a range such as 2017-W01:2019-W52");
        }
        return new WeekRange(EpiWeek.parse(ends[0]), EpiWeek.parse(ends[1]));
    }

    public boolean has(EpiWeek week) {
        return from.compareTo(week) <= 0 && week.compareTo(to) <= 0;
    }
}
