package io.undercount.epi.season.internal;

/** A season that is fixed by its first and last week numbers, such as 40 and 20. */
public record SeasonWeeks(int first, int last) {
    private static final int YEAR = 52;
    private static final int LEAST = 20;

    /** Reads a text such as {@code 40:20}. */
    public static SeasonWeeks parse(String text) {
        String week = "(0?[1-9]|[1-4]\\d|5[0-2])";
        if (!text.matches(week + ":" + week)) {
            throw new IllegalArgumentException("'" + text + "' is not two weeks from 1 to 52, as in 40:20");
        }
        String[] ends = text.split(":", -1);
        SeasonWeeks weeks = new SeasonWeeks(Integer.parseInt(ends[0]), Integer.parseInt(ends[1]));
        if (weeks.length() < LEAST) {
            throw new IllegalArgumentException("a season needs " + LEAST + " weeks, with some before its epidemic");
        }
        return weeks;
    }

    /** Without any week 53. */
    int length() {
        return Math.floorMod(last - first, YEAR) + 1;
    }

    boolean holds(int week) {
        return Math.floorMod(Math.min(week, YEAR) - first, YEAR) < length();
    }
}
