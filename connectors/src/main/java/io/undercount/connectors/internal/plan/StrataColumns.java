package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.PathogenName;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds age groups, pathogens, and the columns that tell rows of counts from rows of months or of rates. */
record StrataColumns(Inference table) {
    void find() {
        if (table.feed == Feed.SARI && !table.has("age_group")) {
            table.free(Column::isAges).stream().findFirst().ifPresent(column -> table.bind("age_group", column));
        }
        for (Column column : table.free(
                each -> each.has(Trait.UNIT, Trait.TYPE, Trait.PERIOD) && each.isText() && !table.isFiltered(each))) {
            keepPeriods(column);
        }
        for (Column column : table.free(each -> each.has(Trait.UNIT) && each.isText() && !table.isFiltered(each))) {
            keepCounts(column);
        }
    }

    /**
     * Finds a column that says whose tests and positives each row has.
     *
     * @param tidy whether the header is ours, in which {@code confirmed} is the watched pathogen unless rows of several are read
     */
    void findPathogen(boolean tidy) {
        List<Column> counts = Stream.of("confirmed", "tested")
                .flatMap(field -> table.column(field).stream())
                .toList();
        if (counts.isEmpty()
                || table.has("pathogen")
                || table.has("indicator")
                || table.get("sum").isPresent()
                || counts.stream().anyMatch(count -> count.has(Trait.COVID, Trait.INFLUENZA, Trait.RSV))) {
            return;
        }
        Optional<Column> found = table
                .free(column -> column.isText()
                        && column.values().stream()
                                .anyMatch(value -> PathogenName.known(value).isPresent()))
                .stream()
                .findFirst();
        found.ifPresent(column -> {
            if (!tidy
                    || (table.valuesOf(column).size() > 1
                            && table.get("duplicates").isEmpty())) {
                table.bind("pathogen", column);
            } else {
                table.note(Remark.of(
                        "confirmed is taken as the watched pathogen, whatever %s says"
                                .formatted(Text.quoted(column.name())),
                        "--column pathogen=%s reads it as each row's".formatted(column.reference()),
                        "column.pathogen",
                        column.reference()));
            }
        });
    }

    private void keepPeriods(Column column) {
        if (column.mostly(value -> lengthOf(value) != null)) {
            Trait own = table.feed == Feed.SARI ? Trait.WEEK : Trait.DAY;
            List<String> wanted = Stream.of(own, Trait.WEEK, Trait.DAY)
                    .map(length -> column.values().stream()
                            .filter(value -> lengthOf(value) == length)
                            .toList())
                    .filter(values -> !values.isEmpty())
                    .findFirst()
                    .orElse(List.of(own == Trait.WEEK ? "weekly" : "daily"));
            table.keep(column, wanted);
            table.take(column);
        }
    }

    private static @Nullable Trait lengthOf(String value) {
        Meaning meaning = Meaning.of(value.replaceAll("^W$", "week")
                .replaceAll("^M$", "month")
                .replaceAll("^D$", "day")
                .replaceAll("(?i)^(A|annual|yearly|quarterly)$", "year"));
        return meaning.unknownWords() > 0
                ? null
                : Stream.of(Trait.WEEK, Trait.MONTH, Trait.YEAR, Trait.DAY)
                        .filter(meaning::has)
                        .findFirst()
                        .orElse(null);
    }

    private void keepCounts(Column column) {
        List<String> counts = column.values().stream()
                .filter(value -> !Meaning.of(value).isRate())
                .toList();
        if (counts.isEmpty()) {
            table.holdsRates(String.join(", ", column.values()));
        } else if (counts.size() < column.values().size()) {
            table.keep(column, counts);
        }
    }

    /** A file that is cut to one age group, or summed, is one series, unless the user has named the column. */
    static Optional<Remark> joinedAges(Plan plan) {
        return plan.column("age_group")
                .filter(ages -> !plan.isGiven("column.age_group") && !plan.isGiven("value.age_group"))
                .filter(ages -> plan.choices().duplicates() == Duplicates.SUM
                        || plan.filters().stream()
                                .anyMatch(filter -> filter.column() == ages.index()
                                        && filter.values().size() == 1))
                .map(ages -> Remark.of(
                        "its rows are taken as all ages",
                        "--column age_group=%s keeps their age groups".formatted(ages.name()),
                        "column.age_group",
                        ages.reference()));
    }
}
