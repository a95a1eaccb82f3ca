package io.undercount.analysis.internal.engine;

import io.undercount.analysis.ledger.Subject;
import java.util.List;

/** A way to get results out of reports. To add one, implement this and give it a line in {@code Methods}. */
public interface Method {
    /** What it does for a subject; nothing if that is of another kind. */
    List<Job> jobs(Subject subject);

    /** Whatever its results depend on, beside reports and settings. */
    default String fingerprint() {
        return "";
    }
}
