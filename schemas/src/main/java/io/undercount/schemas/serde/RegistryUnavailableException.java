package io.undercount.schemas.serde;

import org.apache.kafka.common.errors.RetriableException;

/** The registry could not be asked, or would not say. The record in hand is not at fault: wait and try it again. */
public final class RegistryUnavailableException extends RetriableException {
    private static final long serialVersionUID = 1L;

    public RegistryUnavailableException(String message) {
        super(message);
    }
}
