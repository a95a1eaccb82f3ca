package io.undercount.api;

import io.micronaut.http.HttpStatus;
import io.undercount.api.view.ResultView;

/** A request that cannot be answered. It becomes an RFC 9457 problem. */
public final class Problem extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final HttpStatus status;

    public Problem(HttpStatus status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    static Problem badRequest(String detail) {
        return new Problem(HttpStatus.BAD_REQUEST, detail);
    }

    static Problem unavailable(String detail) {
        return new Problem(HttpStatus.SERVICE_UNAVAILABLE, detail);
    }

    /** A part of the results must never pass for all of them. */
    static void unlessWhole(ResultView view) {
        if (!view.isWhole()) {
            throw unavailable("the results are still being read, or the service is stopping");
        }
    }

    HttpStatus status() {
        return status;
    }
}
