package io.undercount.analysis.sentinel;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.IncubationPeriod;
import io.undercount.epi.sentinel.Wave;
import io.undercount.epi.stats.Samples;
import java.util.Arrays;

/** A daily series with its infection inventory. */
final class Infections {
    /** A feed whose first days are above this share of its first peak began in the middle of a wave. */
    private static final double ABRUPT_START = 0.2;

    private static final int FIRST_WAVE_DAYS = 120;

    final DailySeries series;
    final Days inventory;

    /** The last day that is not provisional. */
    final int settledThrough;

    /** The inventory without its provisional days. */
    final Days settled;

    private final IncubationPeriod incubation;
    private final boolean abrupt;

    Infections(DailySeries series, IncubationPeriod incubation) {
        this.series = series;
        this.incubation = incubation;
        inventory = incubation.infections(series.cases());
        settledThrough = series.completeThrough() - incubation.longest();
        settled = Days.of(inventory.first(), settledThrough, inventory::at);
        abrupt = startsAbruptly();
    }

    private boolean startsAbruptly() {
        double firstDays = Samples.mean(Samples.known(series.cases().slice(series.first(), series.first() + 3)));
        double peak = Arrays.stream(Samples.known(inventory.slice(inventory.first(), series.first() + FIRST_WAVE_DAYS)))
                .max()
                .orElse(0);
        return firstDays >= 2 && firstDays > ABRUPT_START * peak;
    }

    /** A settled day's infections; NaN in the false rise before a feed that began in the middle of a wave. */
    double trusted(int day) {
        return abrupt && day < series.first() - 1 ? Double.NaN : settled.at(day);
    }

    Wave wave(Window window) {
        return new Wave(settled, series.cases(), incubation, window.from(), window.to());
    }

    Wave trustedWave(Window window) {
        return new Wave(
                Days.of(window.from(), window.to(), this::trusted),
                series.cases(),
                incubation,
                window.from(),
                window.to());
    }

    /** The day of the last report that a day's infections depend on. */
    int lastReportFor(int day) {
        return day + incubation.longest();
    }
}
