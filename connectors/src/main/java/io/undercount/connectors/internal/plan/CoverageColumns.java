package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.CoverageNames;
import io.undercount.schemas.ReportRules;
import io.undercount.schemas.internal.Sentinels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds and reads the columns that say who reported. */
public record CoverageColumns(boolean percent) {
    static final CoverageColumns SHARES = new CoverageColumns(false);

    /** The column of each field that no option has named. Of several, none is chosen. */
    static Map<String, Integer> unnamed(Plan plan, Consumer<Remark> notes) {
        Set<Integer> taken = plan.taken();
        List<String> header = plan.header().cells();
        Map<String, List<Integer>> found = new TreeMap<>();
        for (int column = 0; column < header.size(); column++) {
            Optional<String> field = CoverageNames.fieldOf(header.get(column))
                    .filter(name -> plan.options().get("column." + name).isEmpty());
            if (field.isPresent() && !taken.contains(column) && mostly(plan, column, value -> true)) {
                found.computeIfAbsent(field.get(), none -> new ArrayList<>()).add(column);
            }
        }
        Map<String, Integer> chosen = new TreeMap<>();
        found.forEach((field, columns) -> {
            String names = columns.stream().map(header::get).map(Text::quoted).collect(Collectors.joining(", "));
            if (columns.size() > 1) {
                notes.accept(Remark.of(
                        "%s are not read, since each could be %s".formatted(names, field),
                        "--column " + field + "=COLUMN chooses one",
                        "column." + field,
                        columns.stream()
                                .map(column ->
                                        plan.profile().columns().get(column).reference())
                                .toList()));
                return;
            }
            chosen.put(field, columns.get(0));
            if (!header.get(columns.get(0)).equals(field)) {
                notes.accept(Remark.of(
                        "%s is read as %s, which says who reported".formatted(names, field),
                        "--column " + field + "= leaves it out",
                        "column." + field,
                        ""));
            }
        });
        return chosen;
    }

    /** Publishers call a share a percentage and the reverse, so only the values can tell. */
    static CoverageColumns of(Plan plan, Consumer<Remark> notes) {
        Fields.Source source = plan.source(CoverageNames.COVERAGE);
        if (source == null
                || source.columns().isEmpty()
                || !mostly(plan, source.columns().get(0), value -> value > ReportRules.MOST_COVERAGE)) {
            return SHARES;
        }
        notes.accept(Remark.of("by its values, the coverage is given in percent"));
        return new CoverageColumns(true);
    }

    /** Whether most of a column's values are numbers that pass a test. Blanks and zeros have no say. */
    private static boolean mostly(Plan plan, int column, DoublePredicate test) {
        Column its = plan.profile().columns().get(column);
        Supplier<List<OptionalDouble>> votes = () -> its.values().stream()
                .filter(text -> !Blanks.isUnknown(text))
                .map(CoverageColumns::number)
                .filter(value -> value.orElse(1) != 0)
                .toList();
        if (votes.get().isEmpty()) {
            plan.profile().complete();
        }
        return votes.get().stream()
                        .mapToInt(value -> value.isPresent() && test.test(value.getAsDouble()) ? 1 : -1)
                        .sum()
                > 0;
    }

    /** No share has thousands, so its one mark is the decimal one. */
    private static OptionalDouble number(String text) {
        return Numeral.of(Blanks.withoutMark(text.replace("%", "").strip())).stream()
                .mapToDouble(numeral -> Double.parseDouble(numeral.digits()))
                .findFirst();
    }

    /** Null if it is not known. */
    public @Nullable Double share(Row row) {
        String text = row.text(CoverageNames.COVERAGE);
        if (Blanks.isUnknown(text)) {
            return null;
        }
        double value = number(text).orElseThrow(() -> row.bad(CoverageNames.COVERAGE, "a share or a percentage"));
        return value < 0 && Sentinels.is(Math.round(value), false)
                ? null
                : value / (percent || text.endsWith("%") ? 100 : 1);
    }
}
