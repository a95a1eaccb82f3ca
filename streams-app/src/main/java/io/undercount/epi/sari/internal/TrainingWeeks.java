package io.undercount.epi.sari.internal;

import org.jspecify.annotations.Nullable;

/** The weeks that one fit rests on. They are collected only when asked for, which a fit that is read from a log seldom does. */
final class TrainingWeeks {
    private final History history;
    private final int end;
    private final int size;
    private final int first;
    private final int last;
    private @Nullable Sample ordinary;
    private @Nullable Sample varying;

    /** The ordinary weeks before {@code end} as they are judged now, and for the spread, the short episodes among them. */
    TrainingWeeks(History history, int end) {
        this.history = history.snapshot();
        this.end = end;
        double[] extent = history.log().numbers(3, () -> {
            Sample sample = ordinary();
            return sample.size() == 0 ? new double[3] : new double[] {sample.size(), sample.first(), sample.last()};
        });
        size = (int) extent[0];
        first = (int) extent[1];
        last = (int) extent[2];
    }

    /** These alone, for the curve and for the spread. */
    TrainingWeeks(History history, Sample sample) {
        this.history = history;
        ordinary = sample;
        varying = sample;
        size = sample.size();
        first = sample.first();
        last = sample.last();
        end = last + 1;
    }

    Sample ordinary() {
        if (ordinary == null) {
            ordinary = history.ordinaryBefore(end);
        }
        return ordinary;
    }

    Sample varying() {
        if (varying == null) {
            varying = history.withShortEpisodes(first, end);
        }
        return varying;
    }

    /** Of the ordinary weeks, as are {@link #first} and {@link #last}. */
    int size() {
        return size;
    }

    int first() {
        return first;
    }

    int last() {
        return last;
    }
}
