package io.undercount.analysis.internal.totals;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.internal.ErrorBudget;
import java.util.Arrays;
import java.util.Comparator;

/**
 * What was reported in a week or on a day, what was missed, and the errors. The figures are held in thousandths, so that their
 * sums are exact. Days are numbered from 1970.
 */
@SuppressWarnings("EnumOrdinal") // The cells are in the order of the parts.
public final class Breakdown {
    public static final Comparator<Breakdown> ORDER =
            Comparator.comparingInt(Breakdown::to).thenComparingInt(Breakdown::from);

    /** The cells start with the arms of the estimate's interval, and of the excess's. The parts follow. */
    static final int ARMS = 2 * ErrorBudget.ARMS;

    private static final int CELLS = ARMS + Part.values().length;
    private static final double UNITS = 1000;

    /** Far above any count, and a million of them can still be added. */
    private static final double GREATEST = 1e12;

    final long[] cells = new long[CELLS];
    long notes;
    private final int from;
    private final int to;

    /** Both days are included. */
    public Breakdown(int from, int to) {
        this.from = from;
        this.to = to;
    }

    /** Of one region's own counts. */
    public static Breakdown ofPlace(int from, int to, double reported, double population) {
        return new Breakdown(from, to)
                .add(Part.REPORTED, reported)
                .add(Part.PLACES, 1)
                .add(Part.POPULATION, population)
                .note(Note.NO_POPULATION, !(population > 0));
    }

    public int from() {
        return from;
    }

    public int to() {
        return to;
    }

    /** The share of its days that lie between two, which are included. */
    public double shareWithin(int first, int last) {
        return Math.max(0, Math.min(to, last) - Math.max(from, first) + 1) / (to - from + 1.0);
    }

    static long units(double value) {
        return Math.round(UNITS * Math.max(-GREATEST, Math.min(GREATEST, value)));
    }

    public double get(Part part) {
        return cells[ARMS + part.ordinal()] / UNITS;
    }

    /** NaN adds nothing. */
    public Breakdown add(Part part, double value) {
        cells[ARMS + part.ordinal()] += units(value);
        return this;
    }

    public Breakdown set(Part part, double value) {
        cells[ARMS + part.ordinal()] = units(value);
        return this;
    }

    public double missed() {
        long sum = 0;
        for (Part part : Part.MISSED) {
            sum += cells[ARMS + part.ordinal()];
        }
        return sum / UNITS;
    }

    public double estimated() {
        return get(Part.REPORTED) + missed();
    }

    double arm(int arm) {
        return cells[arm] / UNITS;
    }

    /** Adds an independent error to that of the estimate. */
    public Breakdown addError(ErrorBudget error) {
        return addError(error, 0);
    }

    private Breakdown addError(ErrorBudget error, int first) {
        for (int arm = 0; arm < ErrorBudget.ARMS; arm++) {
            if (error.arm(arm) > 0) {
                cells[first + arm] = units(Math.sqrt(Math.pow(arm(first + arm), 2) + Math.pow(error.arm(arm), 2)));
            }
        }
        return this;
    }

    public Breakdown addExcess(double excess, ErrorBudget error) {
        return add(Part.EXCESS, excess).addError(error, ErrorBudget.ARMS).note(Note.HAS_EXCESS);
    }

    public Breakdown note(Note note) {
        return note(note, true);
    }

    public Breakdown note(Note note, boolean holds) {
        notes |= holds ? note.bit() : 0;
        return this;
    }

    public boolean has(Note note) {
        return note.isIn(notes);
    }

    boolean isSameAs(Breakdown other) {
        return from == other.from && to == other.to && notes == other.notes && Arrays.equals(cells, other.cells);
    }

    /** Most cells are zero, and take no room. */
    void packInto(Packer out) {
        long filled = 0;
        for (int cell = 0; cell < CELLS; cell++) {
            filled |= cells[cell] == 0 ? 0 : 1L << cell;
        }
        out.number(to)
                .number(to - (long) from)
                .number(notes)
                .number(filled >>> ARMS)
                .number(filled & ((1L << ARMS) - 1));
        for (long cell : cells) {
            if (cell != 0) {
                out.number(cell);
            }
        }
    }

    static Breakdown unpack(Unpacker in) {
        int to = in.integer();
        Breakdown breakdown = new Breakdown(to - in.integer(), to);
        breakdown.notes = in.number();
        for (long left = (in.number() << ARMS) | in.number(); left != 0; left &= left - 1) {
            breakdown.cells[Long.numberOfTrailingZeros(left)] = in.number();
        }
        return breakdown;
    }
}
