package io.undercount.connectors;

import java.io.EOFException;
import java.io.IOException;

/** An input that cannot be read at all, or not past some point. The message names the place and the cause. */
public class UnreadableInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    public UnreadableInputException(String place, String cause) {
        super(place + ": " + cause);
        reason = cause;
    }

    public UnreadableInputException(String place, IOException cause) {
        this(place, cause instanceof EOFException ? "it ends too early" : "cannot read it: " + cause.getMessage());
    }

    /** The message without the place. */
    public String reason() {
        return reason;
    }
}
