package io.undercount.connectors.internal.plan;

import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import java.util.Optional;

/** Decides whether a table's counts are cases or deaths, and whether they are running totals. */
record Measures(Inference table) {
    /** The name is that of the chief count, if anything is known of it. */
    void settle(Optional<CountName> name) {
        if (table.feed == Feed.SARI && !table.has("measure")) {
            findMeasure(name);
        }
        Meaning meaning = name.map(CountName::meaning).orElse(Meaning.of(""));
        if (table.has("span")) {
            return;
        }
        if (meaning.has(Trait.CUMULATIVE)) {
            table.set("value.span", "cumulative");
            table.note(Remark.of(
                    "by their name, its counts are running totals",
                    "--value span=days says that they are not",
                    "value.span",
                    "days"));
        } else if (!meaning.has(Trait.NEW)) {
            table.couldBeCumulative(
                    (meaning.has(Trait.TOTAL) && table.feed != Feed.SARI)
                                    || table.nameOfFile().has(Trait.CUMULATIVE)
                            ? Guesses.Cumulative.LIKELY
                            : Guesses.Cumulative.POSSIBLE);
        }
    }

    private void findMeasure(Optional<CountName> name) {
        Meaning own = name.map(CountName::meaning).orElse(Meaning.of(""));
        Meaning file = table.nameOfFile();
        boolean said = name.filter(known -> !known.field().isEmpty()).isPresent()
                && (!table.layout.has(Layout.Habit.SAME_FOR_DEATHS) || own.has(Trait.CASES) || file.has(Trait.CASES));
        if (own.has(Trait.DEATHS)) {
            table.set("value.measure", "deaths");
        } else if (file.has(Trait.DEATHS)
                && !file.has(Trait.CASES)
                && !own.has(Trait.ADMISSIONS, Trait.TESTS)
                && !table.has(CountName.DEATHS)) {
            table.set("value.measure", "deaths");
            table.note(Remark.of(
                    "by the file's name, it counts deaths",
                    "--value measure=cases says that it does not",
                    "value.measure",
                    "cases"));
        } else if (said || table.has(CountName.DEATHS)) {
            table.set("value.measure", "cases");
        } else {
            table.doubt(Remark.of(
                    "the header lacks measure",
                    "say what is counted with --value measure=cases or deaths",
                    "value.measure",
                    "cases",
                    "deaths"));
        }
    }
}
