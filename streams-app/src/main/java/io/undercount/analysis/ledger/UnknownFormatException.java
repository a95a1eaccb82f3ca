package io.undercount.analysis.ledger;

/** Data that a later release wrote. They are left as they are. */
public final class UnknownFormatException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnknownFormatException(String what, long found, long known) {
        super(what + " has format " + found + ", and this release reads format " + known + "; use a later release");
    }
}
