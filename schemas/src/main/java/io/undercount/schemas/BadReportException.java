package io.undercount.schemas;

/** A report that cannot be true or cannot be read. The message says why, for the person who sent it. */
public final class BadReportException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    public BadReportException(String reason) {
        // No stack trace: a bad file may hold millions of these.
        super(reason, null, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
