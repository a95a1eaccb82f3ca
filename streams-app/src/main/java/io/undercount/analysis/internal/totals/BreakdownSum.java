package io.undercount.analysis.internal.totals;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The exact sum of some places' breakdowns in one block. A place can be taken out again, so their order cannot matter. */
@SuppressWarnings("EnumOrdinal") // The cells are in the order of the parts.
public final class BreakdownSum {
    private static final int PASSED = Breakdown.ARMS + Part.MOST_PLACES.ordinal();
    private static final int NOTES = Note.values().length;
    private static final Set<ErrorSource> OF_THE_EXPECTATION =
            EnumSet.of(ErrorSource.WEEK, ErrorSource.SEASON, ErrorSource.CURVE);

    private final Map<Key, Sums> sums = new TreeMap<>(
            Comparator.comparing(Key::pathogen).thenComparingInt(Key::to).thenComparingInt(Key::from));

    private record Key(String pathogen, int from, int to) {}

    /** Of the cells, of the arms' squares, and of the notes. */
    private static final class Sums {
        private final long[] cells = new long[PASSED];
        private final BigInteger[] squares = new BigInteger[Breakdown.ARMS];
        private final double[] notes = new double[NOTES];

        Sums() {
            Arrays.fill(squares, BigInteger.ZERO);
        }

        /** The correlation of the places' errors at which an arm has a length. */
        double correlation(int arm, double length) {
            double apart = squares[arm].doubleValue();
            double together = Math.pow((double) cells[arm], 2);
            return together > apart ? Math.max(0, Math.min(1, (length * length - apart) / (together - apart))) : 0;
        }
    }

    /** With the sign 1 it adds a place, and with -1 takes it out. */
    public void add(Breakdowns place, int sign) {
        place.forEach((pathogen, part) -> {
            Key key = new Key(pathogen, part.from(), part.to());
            Sums sum = sums.computeIfAbsent(key, unused -> new Sums());
            for (int cell = 0; cell < PASSED; cell++) {
                sum.cells[cell] += sign * part.cells[cell];
                if (cell < Breakdown.ARMS && part.cells[cell] != 0) {
                    sum.squares[cell] = sum.squares[cell].add(
                            BigInteger.valueOf(sign * part.cells[cell]).multiply(BigInteger.valueOf(part.cells[cell])));
                }
            }
            for (long left = part.notes; left != 0; left &= left - 1) {
                sum.notes[Long.numberOfTrailingZeros(left)] += sign;
            }
            if (sum.cells[Breakdown.ARMS + Part.PLACES.ordinal()] == 0) {
                sums.remove(key);
            }
        });
    }

    /** {@code own} is what the places' summed series shows of its excess, which tells how far their expectations err together. */
    public Breakdowns total(Breakdowns own) {
        Map<Integer, Breakdown> ofSum = new HashMap<>();
        own.of(Breakdowns.ALL_CAUSES).forEach(week -> ofSum.put(week.to(), week));
        Breakdowns total = new Breakdowns();
        sums.forEach((key, sum) -> {
            Breakdown all = new Breakdown(key.from(), key.to()).note(Note.CHILDREN);
            System.arraycopy(sum.cells, 0, all.cells, 0, PASSED);
            Sums allCauses = sums.get(new Key(Breakdowns.ALL_CAUSES, key.from(), key.to()));
            for (int arm = 0; arm < Breakdown.ARMS; arm++) {
                if (sum.cells[arm] != 0) {
                    double shared = correlation(arm % ErrorBudget.ARMS, allCauses, ofSum.get(key.to()));
                    all.cells[arm] = Math.round(Math.sqrt(shared * Math.pow((double) sum.cells[arm], 2)
                            + (1 - shared) * sum.squares[arm].doubleValue()));
                }
            }
            for (int note = 0; note < NOTES; note++) {
                all.notes |= sum.notes[note] > 0 ? 1L << note : 0;
            }
            total.add(key.pathogen(), all);
        });
        return total;
    }

    private static double correlation(int arm, @Nullable Sums allCauses, @Nullable Breakdown ofSum) {
        ErrorSource source = ErrorBudget.sourceOf(arm);
        return allCauses != null && ofSum != null && OF_THE_EXPECTATION.contains(source)
                ? allCauses.correlation(ErrorBudget.ARMS + arm, (double) ofSum.cells[ErrorBudget.ARMS + arm])
                : source.acrossPlaces;
    }

    public void packInto(Packer out) {
        out.list(sums.entrySet(), each -> {
            Sums sum = each.getValue();
            out.text(each.getKey().pathogen())
                    .number(each.getKey().from())
                    .number(each.getKey().to());
            for (int cell = 0; cell < PASSED; cell++) {
                out.number(sum.cells[cell]);
                if (cell < Breakdown.ARMS && sum.cells[cell] != 0) {
                    out.bytes(sum.squares[cell].toByteArray());
                }
            }
            Arrays.stream(sum.notes).forEach(out::real);
        });
    }

    public static BreakdownSum unpack(Unpacker in) {
        BreakdownSum all = new BreakdownSum();
        for (int left = in.integer(); left > 0; left--) {
            Sums sum = new Sums();
            all.sums.put(new Key(in.text(), in.integer(), in.integer()), sum);
            for (int cell = 0; cell < PASSED; cell++) {
                sum.cells[cell] = in.number();
                if (cell < Breakdown.ARMS && sum.cells[cell] != 0) {
                    sum.squares[cell] = new BigInteger(in.bytes());
                }
            }
            Arrays.setAll(sum.notes, note -> in.real());
        }
        return all;
    }
}
