package io.undercount.connectors.internal.profile;

import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.WeekLabel;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the header's cells are, in a table that has a column for each. */
public enum Axis {
    DATE,
    WEEK,
    EPI_YEAR,
    EPI_WEEK,
    AGE_GROUP,
    REGION;

    private static final Pattern MARKED = Pattern.compile(
            "(?iu)(.*\\d) ?([*†‡¹²³]{1,3}|[(\\[](p|prov\\.?|provis\\p{L}+|prelim\\p{L}*\\.?|par[tc]ial|incomplet[eoa]|vorläufig)[)\\]])");

    /** The field that the cells hold. */
    public String field() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether a cell of the header is one of these. Any name could be a region's. */
    public boolean fits(String name, LocalDate dayZero) {
        return switch (this) {
            case DATE -> Stamp.of(unprefixed(name), dayZero).isPresent();
            case WEEK ->
                WeekLabel.of(unprefixed(name)).isPresent()
                        || WeekLabel.range(unprefixed(name)).isPresent()
                        || DATE.fits(name, dayZero);
            case EPI_YEAR -> unprefixed(name).matches("(19|20)\\d\\d");
            case EPI_WEEK -> WeekLabel.number(unprefixed(name)).isPresent();
            case AGE_GROUP -> Labels.isAges(name) || Labels.isTotal(name) || Labels.isUnknown(name);
            case REGION -> !name.isEmpty();
        };
    }

    /** R puts an X before a name that starts with a digit, and people mark the periods that are provisional. */
    public static String unprefixed(String name) {
        Matcher marked = MARKED.matcher(name);
        String plain = marked.matches() ? marked.group(1) : name;
        return plain.matches("X\\d.*") ? plain.substring(1) : plain;
    }

    /** Whether a column is one of those across the table, rather than one that describes its rows. */
    public boolean holds(Column column, LocalDate dayZero) {
        if (this != REGION && this != AGE_GROUP) {
            return fits(column.name(), dayZero);
        }
        boolean helper = column.meaning().unknownWords() == 0
                && column.has(Trait.DATE, Trait.DAY, Trait.WEEK, Trait.YEAR, Trait.MONTH, Trait.CODE, Trait.POPULATION)
                && !column.name().matches("\\p{Lu}{2}");
        return fits(column.name(), dayZero)
                && !(helper && this == REGION)
                && !column.isText()
                && !column.isDates()
                && !column.isWeeks();
    }
}
