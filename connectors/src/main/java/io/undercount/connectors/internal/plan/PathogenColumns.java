package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.PathogenName;
import io.undercount.schemas.internal.Strata;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the columns {@code confirmed_<pathogen>} and {@code tested_<pathogen>}, whose names no layout can list. */
public final class PathogenColumns {
    /** The longer form is what a map in JSON or Avro comes to. */
    private static final Pattern NAME = Pattern.compile("(?i)(confirmed|tested)(_by_pathogen\\.|[_ .])(.+)");

    /** These say how the watched pathogen is counted, as in {@code confirmed_rate}, and name no other. */
    private static final Pattern NO_PATHOGEN =
            Pattern.compile("(.*_)?(rates?|ratio|pct|perc|percent|percentage|share|prop|proportion"
                    + "|per|100k|incidence|totals?|all|any|sum|n|count|cases?|deaths?|new|cum|cumulative|avg|mean|raw|prev|previous|change"
                    + "|low|high|lower|upper|date|at|on|by|week|positive|negative|male|female|lab|pcr|icu|\\d+)(_.*)?");

    private static final List<String> OWN_COUNTS = List.of("confirmed", "tested");

    private PathogenColumns() {}

    /** Each column's field, such as {@code confirmed_influenza}. Those that are {@code taken} by another field are left out. */
    static Map<Integer, String> of(Plan plan, Set<Integer> taken, Consumer<Remark> notes) {
        Map<Integer, String> fields = new TreeMap<>();
        List<String> header = plan.header().cells();
        for (int column = 0; column < header.size(); column++) {
            Matcher name = NAME.matcher(header.get(column));
            if (name.matches() && !taken.contains(column) && !name.group(3).equals("by_pathogen")) {
                String pathogen = Strata.pathogen(name.group(3));
                boolean stated = name.group(2).length() > 1;
                if (stated
                        || !(pathogen.isEmpty() || NO_PATHOGEN.matcher(pathogen).matches())) {
                    fields.put(column, name.group(1).toLowerCase(Locale.ROOT) + "_" + pathogen);
                } else {
                    notes.accept(notRead(header.get(column), "its name is no pathogen's"));
                }
            }
        }
        for (int column : withoutCounts(plan, fields.keySet())) {
            fields.remove(column);
            notes.accept(notRead(header.get(column), "it holds no counts"));
        }
        return fields;
    }

    /** The fields that options name, or that the rows' own pathogens give. */
    static List<String> named(Plan plan) {
        return Stream.of(
                        plan.fields().stream(),
                        plan.indicators().values().stream().flatMap(List::stream),
                        ofRows(plan))
                .flatMap(fields -> fields)
                .filter(field -> field.matches("(confirmed|tested)_.+"))
                .distinct()
                .toList();
    }

    private static Stream<String> ofRows(Plan plan) {
        if (!plan.has("pathogen")) {
            return Stream.empty();
        }
        plan.profile().complete();
        Fields.Source source = requireNonNull(plan.source("pathogen"));
        Stream<String> labels = source.columns().stream()
                .flatMap(column -> plan.profile().columns().get(column).values().stream()
                        .filter(value -> plan.filters().stream()
                                .allMatch(filter -> filter.column() != column
                                        || filter.values().contains(Text.folded(value)))));
        List<String> pathogens = Stream.concat(
                        labels.map(label -> source.translations().getOrDefault(Text.folded(label), label)),
                        Stream.of(source.value()))
                .flatMap(label -> PathogenName.of(label).stream())
                .distinct()
                .sorted()
                .toList();
        if (pathogens.size() > Strata.MOST_PATHOGENS) {
            throw new Refusal(
                    plan.file(),
                    "it names more than " + Strata.MOST_PATHOGENS + " pathogens",
                    "choose some with --keep");
        }
        return pathogens.stream().flatMap(pathogen -> countsOf(plan).map(count -> fieldOf(count, pathogen)));
    }

    /** The counts that are a row's own pathogen's, in a table with a row for each. */
    public static Stream<String> countsOf(Plan plan) {
        return OWN_COUNTS.stream().filter(plan::has);
    }

    public static String fieldOf(String count, String pathogen) {
        return count.equals("confirmed") && pathogen.equals(Strata.USUAL_PATHOGEN) ? count : count + "_" + pathogen;
    }

    private static Remark notRead(String column, String reason) {
        return Remark.of("the column " + Text.quoted(column) + " is not read, since " + reason);
    }

    /** Those of some columns that hold words, and no numbers. */
    private static List<Integer> withoutCounts(Plan plan, Set<Integer> columns) {
        return columns.stream()
                .filter(column -> {
                    List<String> values = plan.profile().columns().get(column).values();
                    return values.stream().allMatch(value -> Numeral.of(value).isEmpty())
                            && !values.stream().allMatch(Blanks::isUnknown);
                })
                .toList();
    }
}
