package io.undercount.connectors.internal.profile;

import io.undercount.connectors.internal.Labels;
import io.undercount.schemas.internal.Strata;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pathogen that a column's name or a cell speaks of, in the spelling of the tidy columns. */
public final class PathogenName {
    private static final Pattern TYPE = Pattern.compile(
            "(?i)(influenza|flu|grippe|gripe|rsv|vsr|vrs)[ _-]*(?:typ[e]?[ _-]*|tipo[ _-]*)?([ab])(?![\\p{L}\\d])");

    private PathogenName() {}

    /** A name without the letter of a type, as in "Influenza A positive". */
    public static String withoutType(String name) {
        return TYPE.matcher(name).replaceFirst("$1");
    }

    /** Such as {@code _a}; empty if the name has no type. */
    public static String typeOf(String name) {
        Matcher type = TYPE.matcher(name);
        return type.find() ? "_" + type.group(2).toLowerCase(Locale.ROOT) : "";
    }

    /** Empty unless the label is COVID-19, influenza or RSV, or a type of those, and says nothing more. */
    public static Optional<String> known(String label) {
        Meaning meaning = Meaning.of(withoutType(label));
        List<Trait> pathogens = meaning.pathogens();
        return pathogens.size() != 1 || meaning.unknownWords() > 0
                ? Optional.empty()
                : Optional.of(
                        meaning.has(Trait.COVID)
                                ? Strata.USUAL_PATHOGEN
                                : pathogens.get(0).name().toLowerCase(Locale.ROOT) + typeOf(label));
    }

    /** Empty for a label such as "total" or "negative". */
    public static Optional<String> of(String label) {
        return known(label)
                .or(() -> Optional.of(Strata.pathogen(label))
                        .filter(name -> !name.isEmpty()
                                && !Labels.isTotal(label)
                                && !Labels.isUnknown(label)
                                && !Meaning.of(label).has(Trait.OTHER, Trait.TOTAL)));
    }
}
