package io.undercount.epi.infections.internal;

import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;

/** Some days in weeks that end on Saturdays. The first and the last may be shorter. Days are numbered from 1970. */
public record Timeline(int firstDay, int lastDay) {
    /** The first Sunday of 1970. */
    private static final int SUNDAY = 3;

    public int weekOf(int day) {
        return Math.floorDiv(day - SUNDAY, 7) - Math.floorDiv(firstDay - SUNDAY, 7);
    }

    /** A day outside it is put in its first or last week. */
    int nearestWeekOf(int day) {
        return weekOf(Math.max(firstDay, Math.min(lastDay, day)));
    }

    public int weeks() {
        return weekOf(lastDay) + 1;
    }

    public int from(int week) {
        return week == 0 ? firstDay : SUNDAY + 7 * (Math.floorDiv(firstDay - SUNDAY, 7) + week);
    }

    public int to(int week) {
        return Math.min(lastDay, from(week + 1) - 1);
    }

    public int days(int week) {
        return to(week) - from(week) + 1;
    }

    /** A week's values that are known. */
    public double[] known(Days values, int week) {
        return Samples.known(values.slice(Math.max(values.first(), from(week)), to(week)));
    }
}
