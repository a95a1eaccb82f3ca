package io.undercount.connectors.internal;

import io.undercount.avro.Rejected;
import io.undercount.schemas.Report;
import java.util.function.UnaryOperator;

/** Takes what becomes of a table's rows in one reading. It is closed if the reading fails, or the plan is amended. */
public interface RowOutcomes extends AutoCloseable {
    void accepted();

    void skipped(String reason);

    void rejected(Rejected row);

    void report(Report report, long line);

    void note(Remark note);

    /** Whether any period of a series has been reported twice so far. */
    boolean hasRepeats();

    /** Those reports. No more can be added afterwards. */
    Collisions collisions();

    /** Ends the reading. Each report must pass through {@code completion} before it is used. */
    void finish(UnaryOperator<Report> completion);

    @Override
    void close();
}
