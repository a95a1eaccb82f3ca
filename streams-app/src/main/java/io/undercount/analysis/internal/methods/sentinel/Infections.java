package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.IncubationPeriod;
import io.undercount.epi.sentinel.Wave;
import io.undercount.epi.sentinel.internal.AbruptStart;

/** A daily series with its infection inventory. */
final class Infections {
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
        abrupt = AbruptStart.of(series.cases(), inventory);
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
