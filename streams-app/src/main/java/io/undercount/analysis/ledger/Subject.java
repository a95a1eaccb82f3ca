package io.undercount.analysis.ledger;

import io.undercount.schemas.Keys;
import java.util.List;

/** What is analysed as one, on one partition. */
public record Subject(Kind kind, String name) {

    /** The sorts of subject. Their names are in stored keys. */
    public enum Kind {
        REGION,
        /** One healthcare worker's case, which may move between regions. */
        CASE,
        /** All series of one feed, as to whether they still report. */
        FEED,
        /** A model's scenario. */
        SCENARIO,
        /** A region's totals over periods, which follow from what its methods have found. */
        TOTALS,
        /** A region's seasons and forecasts. */
        OUTLOOK,
        /** The regions of one parent, or one region without a parent, as to what their forecasts learn from each other. */
        SIBLINGS
    }

    public static Subject region(String name) {
        return new Subject(Kind.REGION, name);
    }

    /** The subject of a key that starts with {@link #key}. */
    public static Subject of(String key) {
        List<String> parts = Keys.parts(key);
        return new Subject(Kind.valueOf(parts.get(0)), parts.get(1));
    }

    /** The start of the keys of everything that is stored about this subject. */
    public String key() {
        return kind.name() + "/" + Keys.escaped(name) + "/";
    }
}
