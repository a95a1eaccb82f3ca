package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.sari.ReportedTotals;
import io.undercount.avro.Measure;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Samples;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A region's daily cases or deaths, as its episodes need them. They are read only if one asks, and are then a checkpoint. */
public final class DailyTotals implements ReportedTotals {
    private static final String DAYS = "days";

    private final Region region;
    private final Measure measure;
    private final Checkpoints checkpoints;
    private final boolean changed;
    private @Nullable Days days;

    DailyTotals(Region region, Measure measure) {
        this.region = region;
        this.measure = measure;
        checkpoints = region.state().checkpoints().in("daily-totals", measure);
        changed = region.state().changes().touches(DailyFeed.INPUTS);
    }

    private Optional<Days> stored() {
        return checkpoints.get(DAYS).map(in -> new Days(in.integer(), in.reals()));
    }

    private Days days() {
        if (days == null) {
            days = (changed ? Optional.<Days>empty() : stored()).orElseGet(() -> {
                Days read = region.daily().reported(measure);
                checkpoints.put(DAYS, out -> out.number(read.first()).reals(read.values()));
                return read;
            });
        }
        return days;
    }

    /** The first day that differs from those that episodes have been given. */
    LocalDate firstChange() {
        return (changed ? stored() : Optional.<Days>empty())
                .map(before -> {
                    int same = before.first() == days().first() ? Arrays.mismatch(before.values(), days().values()) : 0;
                    return same < 0
                            ? LocalDate.MAX
                            : same == 0 ? LocalDate.MIN : LocalDate.ofEpochDay((long) before.first() + same);
                })
                .orElse(LocalDate.MAX);
    }

    @Override
    public double upTo(Measure same, LocalDate day) {
        return upTo(days(), day);
    }

    @Override
    public boolean isWholeUpTo(Measure same, LocalDate day) {
        return isWholeUpTo(days(), day);
    }

    /** NaN if no day is known by then. */
    public static double upTo(Days days, LocalDate date) {
        double[] known = Samples.known(days.slice(days.first(), Math.min(days.last(), (int) date.toEpochDay())));
        return known.length == 0 ? Double.NaN : Samples.sum(known);
    }

    /** Whether a week or less in a row is not known. */
    public static boolean isWholeUpTo(Days days, LocalDate date) {
        int unknown = 0;
        for (int day = days.first(); day <= date.toEpochDay() && unknown <= 7; day++) {
            unknown = Double.isNaN(days.at(day)) ? unknown + 1 : 0;
        }
        return unknown <= 7;
    }
}
