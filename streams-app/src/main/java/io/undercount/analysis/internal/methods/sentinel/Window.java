package io.undercount.analysis.internal.methods.sentinel;

import java.time.LocalDate;
import java.util.stream.IntStream;

/** Days from one to another, both included. It may be empty. */
record Window(int from, int to) {

    static String date(int day) {
        return LocalDate.ofEpochDay(day).toString();
    }

    /** The date of a time that is counted in days from the window's start. */
    String dateAt(double time) {
        // A hopeless fit has quantiles that no calendar reaches.
        return date(from + (int) Math.floor(Math.max(-100_000, Math.min(100_000, time))));
    }

    boolean isEmpty() {
        return to < from;
    }

    IntStream days() {
        return IntStream.rangeClosed(from, to);
    }
}
