package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Meaning;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rates into counts, with each row's population.
 *
 * @param per the number of people that a rate is of
 * @param fields those that are rates; empty if all counts are
 */
public record Rates(long per, Set<String> fields) {
    private static final List<String> COUNTS =
            List.of("total", "confirmed", "tested", "new_cases", "new_deaths", "count", "deaths");

    /** Empty if the table holds counts. */
    static Optional<Rates> of(Plan plan, @Nullable String allRates, Consumer<Remark> notes) {
        Map<String, String> named = new TreeMap<>();
        for (String field :
                Stream.concat(COUNTS.stream(), plan.pathogenFields().stream()).toList()) {
            Optional.ofNullable(plan.source(plan.has("pathogen") ? field.split("_", 2)[0] : field)).stream()
                    .flatMap(source -> source.columns().stream())
                    .map(plan.header().cells()::get)
                    .filter(name -> Meaning.of(name).isRate() && !name.matches("(?i).*per[ _](day|week).*"))
                    .forEach(name -> named.put(field, name));
        }
        Optional<String> whole = Optional.ofNullable(allRates);
        Optional<Long> stated = plan.options().get("per").map(Long::valueOf);
        if (named.isEmpty() && whole.isEmpty() && stated.isEmpty()) {
            return Optional.empty();
        }
        String name = whole.orElse(named.values().stream().findFirst().orElse("its counts"));
        if (!plan.has("population")) {
            throw plan.question(
                    0,
                    new Remark(
                            "%s holds rates, not counts, and there is no population to turn them into counts"
                                    .formatted(Text.quoted(name)),
                            "name its column with --column population=COLUMN if there is one",
                            List.of()));
        }
        long per = stated.or(() -> scaleOf(name))
                .orElseThrow(() -> plan.question(
                        0,
                        Remark.of(
                                Text.quoted(name) + " holds rates",
                                "say of how many people with --per",
                                "per",
                                List.of("100000", "1000000", "1000"))));
        notes.accept(Remark.of(String.format(
                Locale.ROOT,
                "rates per %,d people are turned into counts, which are only as exact as the rates",
                per)));
        return Optional.of(new Rates(per, whole.isPresent() || named.containsKey("count") ? Set.of() : named.keySet()));
    }

    private static Optional<Long> scaleOf(String name) {
        String folded = Text.folded(name);
        return Stream.of(
                        Map.entry("1000000|million|milh|1m$", 1_000_000L),
                        Map.entry("100000|100k|100mil|cemmil", 100_000L),
                        Map.entry("10000|10k", 10_000L),
                        Map.entry("1000|thousand", 1_000L))
                .filter(scale -> Pattern.compile(scale.getKey()).matcher(folded).find())
                .map(Map.Entry::getValue)
                .findFirst();
    }

    public boolean covers(String field) {
        return fields.isEmpty() || fields.contains(field);
    }

    public @Nullable Long count(Row row, String field, @Nullable Long people) {
        Double rate = row.real(field);

        return rate == null || people == null ? null : Math.round(rate * people / per);
    }
}
