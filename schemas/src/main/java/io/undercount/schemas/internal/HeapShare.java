package io.undercount.schemas.internal;

/** The most of the heap that each of its large users may take. They are seldom all full at once, so they add up to more than one. */
public enum HeapShare {
    /** All files that are being read. */
    FILES(3),
    /** All answers that are being made. */
    ANSWERS(4),
    /** The results of a past date. */
    PAST_RESULTS(4),
    /** The daily counts of one parent's children. */
    CHILDREN(3),
    CONTRIBUTION_CACHE(4),
    REPORT_CACHE(40),
    /** The changes that wait for one task's analysis. */
    CHANGES(64);

    /** Far less than a region with years of reports takes, so that only a load that cannot work is refused. */
    private static final int LEAST_BYTES_OF_A_REGION = 24 << 10;

    private final int divisor;

    HeapShare(int divisor) {
        this.divisor = divisor;
    }

    public long bytes() {
        return Runtime.getRuntime().maxMemory() / divisor;
    }

    public static long mostRegions() {
        return Runtime.getRuntime().maxMemory() / LEAST_BYTES_OF_A_REGION;
    }
}
