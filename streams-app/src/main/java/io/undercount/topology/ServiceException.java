package io.undercount.topology;

import static java.util.Objects.requireNonNullElse;

/** The service cannot start or go on. The message is one line for its operator. */
public class ServiceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ServiceException(String message) {
        super(message);
    }

    /** Ends the message with that of the deepest cause. */
    public ServiceException(String message, Throwable cause) {
        super(message + ": " + rootMessage(cause), cause);
    }

    public static String rootMessage(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null && root.getCause().getMessage() != null) {
            root = root.getCause();
        }
        return requireNonNullElse(root.getMessage(), root.getClass().getSimpleName())
                .replaceAll("\\s+", " ");
    }
}
