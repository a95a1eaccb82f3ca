package io.undercount.connectors.internal.plan;

import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Column;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads populations, which offices of statistics often give in thousands or millions. */
public record Populations(long unit) {
    static final Populations PERSONS = new Populations(1);

    private static final String BEFORE = "(?iu).*(?<![\\p{L}\\d])(?:x ?)?(?:";
    private static final String AFTER = ")(?![\\p{L}\\d]).*";
    private static final Pattern MILLIONS = Pattern.compile(
            BEFORE + "millions?|millionen|millones|milh[oõ]es|milioni|miljoen|mio|mln|1[ ,.]?000[ ,.]?000s?" + AFTER);
    private static final Pattern HUNDRED_THOUSANDS = Pattern.compile(BEFORE + "100[ ,.]?000s?|100k|lakhs?" + AFTER);
    private static final Pattern THOUSANDS = Pattern.compile(BEFORE
            + "thousands?|ths|tausend|tsd|mil|miles|milhares|milliers|migliaia|duizend|1[ ,.]?000s?|000s?|k" + AFTER);

    static Populations of(Plan plan, Consumer<Remark> notes) {
        String name = plan.column("population").map(Column::name).orElse("");
        long unit = MILLIONS.matcher(name).matches()
                ? 1_000_000
                : HUNDRED_THOUSANDS.matcher(name).matches()
                        ? 100_000
                        : THOUSANDS.matcher(name).matches() ? 1_000 : 1;
        if (unit > 1) {
            notes.accept(Remark.of(
                    String.format(Locale.ROOT, "by its name, the population is given in units of %,d people", unit)));
        }
        return new Populations(unit);
    }

    /** Null if it is not known. */
    public @Nullable Long in(Row row) {
        if (unit == 1) {
            return row.rounded("population");
        }
        Double units = row.real("population");
        return units == null || units < 0 ? null : Math.round(units * unit);
    }
}
