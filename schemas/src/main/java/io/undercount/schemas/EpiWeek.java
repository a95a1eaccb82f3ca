package io.undercount.schemas;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A week's label. Which days it covers, and whether its year has a week 53, is up to a {@link WeekCalendar}. */
public record EpiWeek(int year, int week) implements Comparable<EpiWeek> {
    private static final Pattern TEXT = Pattern.compile("(\\d{4})-?[Ww](\\d{1,2})");

    public EpiWeek {
        if (year < 1000 || year > 9999) {
            throw new IllegalArgumentException("a year has four digits, not " + year);
        }
        if (week < 1 || week > 53) {
            throw new IllegalArgumentException("a week is from 1 to 53, not " + week);
        }
    }

    /** Reads a label such as {@code 2020-W11}. */
    public static EpiWeek parse(String text) {
        Matcher parts = TEXT.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a week such as 2020-W11");
        }
        return new EpiWeek(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    @Override
    public int compareTo(EpiWeek other) {
        return year != other.year ? Integer.compare(year, other.year) : Integer.compare(week, other.week);
    }

    @Override
    public String toString() {
        return year + (week < 10 ? "-W0" : "-W") + week;
    }
}
