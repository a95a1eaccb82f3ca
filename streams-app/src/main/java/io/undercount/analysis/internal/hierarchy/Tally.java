package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.series.Columns;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import java.util.Arrays;

/**
 * Sums by name and week, from which a part can be subtracted again. Each is held in limbs of 32 bits, whose sums are exact,
 * so the order of the parts cannot matter.
 */
final class Tally {
    /** What a unit of each limb is worth. Less than the last is dropped. */
    private static final double[] UNITS = {0x1p32, 1, 0x1p-32, 0x1p-64, 0x1p-96};

    private static final int WHOLE = 1;

    private final Columns[] limbs = new Columns[UNITS.length];

    Tally() {
        Arrays.setAll(limbs, limb -> new Columns());
    }

    Tally(Unpacker in) {
        Arrays.setAll(limbs, limb -> Columns.unpack(in));
    }

    /** NaN adds nothing. */
    void add(String name, int week, double value) {
        double rest = Double.isNaN(value) ? 0 : value;
        for (int limb = 0; limb < UNITS.length && rest != 0; limb++) {
            long units = (long) (rest / UNITS[limb]);
            if (units != 0) {
                Columns.Column column = limbs[limb].column(name);
                double sum = orZero(column.get(week)) + units;
                column.set(week, sum == 0 ? Double.NaN : sum);
                rest -= units * UNITS[limb];
            }
        }
    }

    double get(String name, int week) {
        double sum = 0;
        for (int limb = UNITS.length - 1; limb >= 0; limb--) {
            sum += orZero(limbs[limb].get(name, week)) * UNITS[limb];
        }
        return sum;
    }

    /** The sums of whole numbers, which is where counts of parts are. */
    Columns wholes() {
        return limbs[WHOLE];
    }

    private static double orZero(double units) {
        return Double.isNaN(units) ? 0 : units;
    }

    void packInto(Packer out) {
        for (Columns limb : limbs) {
            limb.packInto(out);
        }
    }
}
