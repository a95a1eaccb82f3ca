package io.undercount.connectors.internal;

import io.undercount.connectors.UnreadableInputException;

/** A refusal whose advice is apart from its cause, for a page that has no use for flags. */
public final class Refusal extends UnreadableInputException {
    public static final String ENCODING = "it is not in UTF-8, and its encoding is ambiguous";
    public static final String NAME_THE_ENCODING = "name it with --encoding, such as windows-1250, windows-1251 or gbk";

    private static final long serialVersionUID = 1L;

    private final String text;

    public Refusal(String place, String text, String advice) {
        super(place, text + "; " + advice);
        this.text = text;
    }

    /** Of any refusal, without its place and its advice. */
    public static String causeOf(UnreadableInputException refusal) {
        return refusal instanceof Refusal advised ? advised.text : refusal.reason();
    }
}
