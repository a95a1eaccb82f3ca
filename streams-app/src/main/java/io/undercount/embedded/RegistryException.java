package io.undercount.embedded;

/** A refusal, with the error code that Confluent's registry gives for it. */
final class RegistryException extends RuntimeException {
    static final int NO_SUBJECT = 40401;
    static final int NO_VERSION = 40402;
    static final int NO_SCHEMA = 40403;
    static final int INCOMPATIBLE = 409;
    static final int BAD_SCHEMA = 42201;
    static final int BAD_VERSION = 42202;
    static final int BAD_LEVEL = 42203;

    private static final long serialVersionUID = 1L;

    private final int code;

    RegistryException(int code, String message) {
        super(message, null, false, false);
        this.code = code;
    }

    int code() {
        return code;
    }

    int httpStatus() {
        return code < 1000 ? code : code / 100;
    }
}
