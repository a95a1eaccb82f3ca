package io.undercount.epi.sari;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Consecutive weeks, indexed from 0, with the years and week numbers that seasons follow. */
public final class WeekAxis {
    private final int firstYear;
    private final int[] yearStarts;
    private final int[] years;

    /** From the first week to the last, both included; {@code weeksIn} gives 52 or 53 for a year. */
    public WeekAxis(int firstYear, int firstWeek, int lastYear, int lastWeek, IntUnaryOperator weeksIn) {
        this.firstYear = firstYear;
        yearStarts = new int[lastYear - firstYear + 2];
        yearStarts[0] = 1 - firstWeek;
        for (int i = 1; i < yearStarts.length; i++) {
            yearStarts[i] = yearStarts[i - 1] + weeksIn.applyAsInt(firstYear + i - 1);
        }
        years = new int[yearStarts[lastYear - firstYear] + lastWeek];
        for (int i = 0; i <= lastYear - firstYear; i++) {
            Arrays.fill(years, Math.max(0, yearStarts[i]), Math.min(years.length, yearStarts[i + 1]), firstYear + i);
        }
    }

    public int size() {
        return years.length;
    }

    public int year(int index) {
        return years[index];
    }

    public int week(int index) {
        return index - yearStarts[years[index] - firstYear] + 1;
    }

    /** Negative before the axis, and at least {@link #size} after it. A year without week 53 lends its week 52. */
    public int indexOf(int year, int week) {
        int i = year - firstYear;
        if (i < 0) {
            return -1;
        }
        return i + 1 >= yearStarts.length ? size() : Math.min(yearStarts[i] + week, yearStarts[i + 1]) - 1;
    }

    /** The week with the same number some years earlier; negative if that is before the axis. */
    public int yearsBefore(int index, int count) {
        return indexOf(year(index) - count, week(index));
    }
}
