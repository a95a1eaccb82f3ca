package io.undercount.connectors.cell;

/** The order of day, month and year in a date such as 03/04/21. */
public enum DateOrder {
    DMY("day first"),
    MDY("month first"),
    YMD("year first");

    private final String words;

    DateOrder(String words) {
        this.words = words;
    }

    @Override
    public String toString() {
        return words;
    }
}
