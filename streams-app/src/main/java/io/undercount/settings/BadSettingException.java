package io.undercount.settings;

/** A setting that does not exist or cannot have the value given. */
public final class BadSettingException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadSettingException(String message) {
        super(message);
    }
}
