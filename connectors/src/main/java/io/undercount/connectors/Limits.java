package io.undercount.connectors;

import java.util.Locale;

/** The most that a reader takes. Each is well above what agencies publish, and docs/feeding.md lists them. */
public final class Limits {
    public static final long FILE_BYTES = 8L << 30;
    public static final long UNPACKED_BYTES = 32L << 30;
    public static final int ROW_CHARS = 1_000_000;
    public static final int COLUMNS = 20_000;
    public static final int NESTING = 32;
    public static final long ROWS = 100_000_000;
    public static final int REPORTS = 20_000_000;
    public static final int REJECTS = 1_000_000;
    public static final int ROWS_ABOVE_HEADER = 100;
    public static final int PAGES = 10_000;

    /** For what must be held in memory at once: a workbook, its texts, or a block of an Avro file. */
    public static final int HELD_BYTES = 128 << 20;

    /** Past {@link #HELD_BYTES}, a file may unpack to this many times its size. */
    public static final int PACKING_RATIO = 500;

    private Limits() {}

    public static UnreadableInputException passed(String place, String what, long limit, String unit) {
        return new UnreadableInputException(
                place, String.format(Locale.ROOT, "%s is over the limit of %,d %s", what, limit, unit));
    }
}
