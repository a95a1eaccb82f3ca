package io.undercount.connectors.internal.plan;

import io.undercount.schemas.Report;

/** What to do when a file gives one period of one series more than once, with the same {@code reported_at}. */
public enum Duplicates {
    /** Refuse the file if the values differ. */
    REFUSE,
    FIRST,
    LAST,
    /** Add them up. Only counts can be, and that is done before they are held. */
    SUM,
    /** Send them all, and leave it to the service's rule for ties. */
    GREATER;

    public boolean merges() {
        return this != REFUSE && this != GREATER;
    }

    public Report merge(Report earlier, Report later) {
        return this == FIRST ? earlier : later;
    }
}
