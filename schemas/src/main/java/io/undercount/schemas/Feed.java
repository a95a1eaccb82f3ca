package io.undercount.schemas;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What an agency can send. */
public enum Feed {
    CASES,
    HCW,
    SARI,
    TRAVEL,
    SIGNALS;

    /** The name in flags, routes and results. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Feed> named(String name) {
        return Arrays.stream(values())
                .filter(feed -> feed.toString().equals(name))
                .findFirst();
    }
}
