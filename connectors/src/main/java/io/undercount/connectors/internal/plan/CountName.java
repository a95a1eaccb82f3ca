package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.PathogenName;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import io.undercount.schemas.internal.Strata;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The field that a column's name, or an indicator's, stands for.
 *
 * @param field empty if the name says only that it is a number
 * @param unknownWords how many of its words may narrow it, as "imported" narrows "cases"
 */
record CountName(String field, Meaning meaning, int unknownWords) {
    static final String DEATHS = "deaths";
    static final String CONFIRMED_DEATHS = "deaths_confirmed";

    private static final Trait[] COUNTED = {
        Trait.CASES,
        Trait.CONFIRMED,
        Trait.DEATHS,
        Trait.RECOVERED,
        Trait.TESTS,
        Trait.SYNDROME,
        Trait.ADMISSIONS,
        Trait.COVID,
        Trait.INFLUENZA,
        Trait.RSV
    };

    /** Empty if it is none that the feed has. Rates are taken for what they are rates of. */
    static Optional<CountName> of(String name, Feed feed) {
        Meaning meaning = Meaning.of(feed == Feed.SARI ? PathogenName.withoutType(name) : name);
        if (meaning.has(Trait.DERIVED, Trait.PERCENT, Trait.OTHER, Trait.AGE, Trait.SEX) || Labels.isAges(name)) {
            return Optional.empty();
        }
        String field = meaning.has(Trait.POPULATION) && !meaning.isRate()
                ? "population"
                : feed == Feed.SARI ? weekly(meaning, PathogenName.typeOf(name)) : daily(meaning);
        boolean bare = meaning.has(Trait.VALUE, Trait.TOTAL, Trait.NEW, Trait.CUMULATIVE, Trait.RATE)
                && !meaning.has(Trait.CODE, Trait.WEEK, Trait.YEAR)
                && !meaning.has(COUNTED);
        return field == null && !bare
                ? Optional.empty()
                : Optional.of(new CountName(
                        requireNonNullElse(field, ""),
                        meaning,
                        meaning.unknownWords()
                                + (meaning.has(Trait.WORKERS) && !(feed == Feed.HCW && meaning.has(COUNTED)) ? 1 : 0)));
    }

    static boolean isMeasure(String name) {
        Meaning meaning = Meaning.of(name);
        return name.length() > 3
                && (meaning.has(COUNTED)
                        || (meaning.unknownWords() == 0
                                && meaning.has(Trait.VALUE, Trait.RATE, Trait.PERCENT, Trait.DERIVED, Trait.OTHER)));
    }

    private static @Nullable String daily(Meaning meaning) {
        if (meaning.has(Trait.ADMISSIONS) || (meaning.has(Trait.TESTS) && !meaning.has(Trait.CONFIRMED))) {
            return null;
        }
        if (meaning.has(Trait.DEATHS, Trait.RECOVERED)) {
            return meaning.has(Trait.DEATHS) ? "new_deaths" : "new_recovered";
        }
        return meaning.has(Trait.CASES, Trait.CONFIRMED, Trait.COVID) ? "new_cases" : null;
    }

    private static @Nullable String weekly(Meaning meaning, String type) {
        List<Trait> pathogens = meaning.pathogens();
        if (pathogens.size() > 1 || meaning.has(Trait.RECOVERED)) {
            return null;
        }
        String pathogen = pathogens.isEmpty() || meaning.has(Trait.COVID)
                ? ""
                : "_" + pathogens.get(0).name().toLowerCase(Locale.ROOT) + type;
        if (meaning.has(Trait.DEATHS)) {
            return !pathogen.isEmpty() ? null : meaning.has(Trait.COVID, Trait.CONFIRMED) ? CONFIRMED_DEATHS : DEATHS;
        }
        if (meaning.has(Trait.TESTS) && !meaning.has(Trait.CONFIRMED)) {
            return meaning.has(Trait.COVID) ? "tested_" + Strata.USUAL_PATHOGEN : "tested" + pathogen;
        }
        if (!pathogens.isEmpty() || meaning.has(Trait.CONFIRMED)) {
            return "confirmed" + pathogen;
        }
        return meaning.has(Trait.CASES, Trait.SYNDROME, Trait.ADMISSIONS) ? "total" : null;
    }

    boolean isCumulative() {
        return meaning.has(Trait.CUMULATIVE);
    }

    /** Lower is better: counts before rates, a name that is wholly understood, and new counts before running totals. */
    int rank() {
        int kind = isCumulative() ? 3 : meaning.has(Trait.NEW) ? 0 : meaning.has(Trait.TOTAL) ? 2 : 1;
        return (meaning.isRate() ? 1000 : 0) + 10 * unknownWords + kind;
    }
}
