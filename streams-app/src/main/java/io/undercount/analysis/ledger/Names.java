package io.undercount.analysis.ledger;

import java.text.Normalizer;
import org.jspecify.annotations.Nullable;

/** One spelling for names that look the same. */
public final class Names {
    private Names() {}

    /** Without surrounding space, and with accents composed. Null gives the empty name. */
    public static String of(@Nullable String name) {
        return name == null ? "" : Normalizer.normalize(name.strip(), Normalizer.Form.NFC);
    }
}
