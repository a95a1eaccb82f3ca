package io.undercount.connectors.layout;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.infer.CoverageNames;
import io.undercount.schemas.ReportRules;
import io.undercount.schemas.internal.Sentinels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds and reads the columns that say who reported. */
record CoverageColumns(boolean percent) {
    static final CoverageColumns SHARES = new CoverageColumns(false);

    /** The column of each field that no option has named. Of several, none is chosen. */
    static Map<String, Integer> unnamed(Binding binding, Consumer<String> notes) {
        Set<Integer> taken = binding.taken();
        List<String> header = binding.header().cells();
        Map<String, List<Integer>> found = new TreeMap<>();
        for (int column = 0; column < header.size(); column++) {
            Optional<String> field = CoverageNames.fieldOf(header.get(column))
                    .filter(name -> binding.options().get("column." + name).isEmpty());
            if (field.isPresent() && !taken.contains(column) && mostly(binding, column, value -> true)) {
                found.computeIfAbsent(field.get(), none -> new ArrayList<>()).add(column);
            }
        }
        Map<String, Integer> chosen = new TreeMap<>();
        found.forEach((field, columns) -> {
            String names = columns.stream().map(header::get).map(Text::quoted).collect(Collectors.joining(", "));
            if (columns.size() > 1) {
                notes.accept("%s are not read, since each could be %s; --column %s=COLUMN chooses one"
                        .formatted(names, field, field));
                return;
            }
            chosen.put(field, columns.get(0));
            if (!header.get(columns.get(0)).equals(field)) {
                notes.accept("%s is read as %s, which says who reported; --column %s= leaves it out"
                        .formatted(names, field, field));
            }
        });
        return chosen;
    }

    /** Publishers call a share a percentage and the reverse, so only the values can tell. */
    static CoverageColumns of(Binding binding, Consumer<String> notes) {
        Binding.Source source = binding.source(CoverageNames.COVERAGE);
        if (source == null
                || source.columns().isEmpty()
                || !mostly(binding, source.columns().get(0), value -> value > ReportRules.MOST_COVERAGE)) {
            return SHARES;
        }
        notes.accept("by its values, the coverage is given in percent");
        return new CoverageColumns(true);
    }

    /** Whether most of a column's cells are numbers that pass a test. Blanks and zeros have no say. */
    private static boolean mostly(Binding binding, int column, DoublePredicate test) {
        AtomicLong votes = new AtomicLong();
        binding.survey((line, cells) -> {
            String text = column < cells.size() ? Text.clean(cells.get(column)) : "";
            OptionalDouble value = number(text);
            if (!Blanks.isUnknown(text) && value.orElse(1) != 0) {
                votes.addAndGet(value.isPresent() && test.test(value.getAsDouble()) ? 1 : -1);
            }
            return Math.abs(votes.get()) < 1_000;
        });
        return votes.get() > 0;
    }

    /** No share has thousands, so its one mark is the decimal one. */
    private static OptionalDouble number(String text) {
        return Numeral.of(Blanks.withoutMark(text.replace("%", "").strip())).stream()
                .mapToDouble(numeral -> Double.parseDouble(numeral.digits()))
                .findFirst();
    }

    /** Null if it is not known. */
    @Nullable
    Double share(Row row) {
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
