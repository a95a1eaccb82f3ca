package io.undercount.epi.model;

/** A value, or the range in which a calibration looks for one. */
public record Parameter(String name, double low, double high) {
    /** A range that spans this factor is searched on the log scale. */
    private static final double WIDE = 8;

    public boolean isFree() {
        return high > low;
    }

    /** The value that lies a share of the way through the range. StrictMath gives the same on every machine. */
    public double at(double share) {
        return low > 0 && high >= WIDE * low ? low * StrictMath.pow(high / low, share) : low + share * (high - low);
    }
}
