package io.undercount.epi.sentinel;

/** One region's HCW and reported infections, beside those of its siblings. */
public record Shares(double hcw, double reported, double otherHcw, double otherReported) {

    /** Three standard errors, because many regions are tested on many days. */
    private static final double DEVIATIONS = 3;

    public double hcwShare() {
        return hcw / (hcw + otherHcw);
    }

    public double reportedShare() {
        return reported / (reported + otherReported);
    }

    /** HCW cases per reported case here, over the same elsewhere. Half a case in each cell keeps it finite. */
    public double ratio() {
        return (hcw + 0.5) / (reported + 0.5) / ((otherHcw + 0.5) / (otherReported + 0.5));
    }

    /** A cautious lower bound on the ratio, by Woolf's standard error. */
    public double ratioLow() {
        double variance = 1 / (hcw + 0.5) + 1 / (reported + 0.5) + 1 / (otherHcw + 0.5) + 1 / (otherReported + 0.5);
        return ratio() * Math.exp(-DEVIATIONS * Math.sqrt(variance));
    }
}
