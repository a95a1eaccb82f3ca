package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import io.undercount.schemas.internal.Strata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Gives each field the best of some names, which are those of columns or the values of an indicator. */
final class CountFields {
    private final Inference table;
    private final boolean weekly;
    private final Map<String, List<String>> rivals = new TreeMap<>();
    private final Map<String, CountName> names = new LinkedHashMap<>();
    private final Map<String, String> chosen = new TreeMap<>();

    CountFields(Inference table, List<String> all) {
        this.table = table;
        weekly = table.feed == Feed.SARI;
        all.forEach(name -> CountName.of(name, table.feed).ifPresent(known -> names.put(name, known)));
        if (table.feed == Feed.HCW
                && names.values().stream()
                        .anyMatch(name -> name.meaning().has(Trait.WORKERS)
                                && name.field().equals(table.main()))) {
            // Beside the workers' counts, the others are the public's.
            names.values().removeIf(name -> !name.meaning().has(Trait.WORKERS));
        }
        // A narrower name will do only where nothing else could be meant.
        names.values()
                .removeIf(name -> name.unknownWords() > 0
                        && all.size() > 1
                        && !name.field().equals("population"));
        boolean population = table.has("population")
                || !table.free(column -> column.has(Trait.POPULATION)
                                && !column.meaning().isRate())
                        .isEmpty();
        if ((!population && all.size() > 1)
                || names.values().stream()
                        .anyMatch(name ->
                                !name.meaning().isRate() && !name.field().equals("population"))) {
            names.values().removeIf(name -> name.meaning().isRate());
        }
        names.forEach((name, known) -> rivals.computeIfAbsent(known.field(), field -> new ArrayList<>())
                .add(name));
        rivals.values().forEach(some -> {
            int best =
                    some.stream().mapToInt(name -> meaningOf(name).rank()).min().orElseThrow();
            some.removeIf(name -> meaningOf(name).rank() > best);
        });
        choose();
    }

    private CountName meaningOf(String name) {
        return requireNonNull(names.get(name));
    }

    private void choose() {
        rivals.forEach((field, some) -> chosen.put(field, some.get(0)));
        String bare = chosen.remove("");
        if (bare != null
                && !chosen.containsKey(table.main())
                && (chosen.keySet().stream().allMatch("population"::equals)
                        || (weekly
                                && !chosen.containsKey(CountName.DEATHS)
                                && meaningOf(bare).meaning().has(Trait.TOTAL)))) {
            String field = weekly && chosen.containsKey(CountName.CONFIRMED_DEATHS) && !chosen.containsKey("confirmed")
                    ? CountName.DEATHS
                    : table.main();
            chosen.put(field, bare);
            rivals.put(field, requireNonNull(rivals.get("")));
        }
        if (weekly) {
            chooseMeasure();
        }
        leaveOutOtherSpans();
    }

    private void chooseMeasure() {
        Optional<String> measure = table.get("value.measure");
        boolean cases = chosen.keySet().stream()
                .anyMatch(field -> !field.startsWith(CountName.DEATHS) && !field.equals("population"));
        boolean deaths = chosen.keySet().stream().anyMatch(field -> field.startsWith(CountName.DEATHS));
        if (deaths && (!cases || measure.equals(Optional.of("deaths")))) {
            chosen.keySet().removeIf(field -> !field.startsWith(CountName.DEATHS) && !field.equals("population"));
            Map.of(CountName.DEATHS, "total", CountName.CONFIRMED_DEATHS, "confirmed")
                    .forEach((from, to) -> {
                        Optional.ofNullable(chosen.remove(from)).ifPresent(name -> chosen.put(to, name));
                        rivals.put(to, rivals.getOrDefault(from, List.of()));
                    });
        } else if (measure.isPresent() || table.column("measure").isPresent()) {
            chosen.keySet().removeIf(field -> field.startsWith(CountName.DEATHS));
        }
        Stream.of("tested", "tested_" + Strata.USUAL_PATHOGEN, "tested_influenza", "tested_rsv")
                .filter(field -> chosen.containsKey(field) && !chosen.containsKey("total") && !table.has("total"))
                .findFirst()
                .ifPresent(field -> {
                    chosen.put("total", requireNonNull(chosen.get(field)));
                    table.set("total-is", "tests");
                    table.note(Remark.of("it has no count of patients, so those tested are taken as the total"));
                });
    }

    /** One report cannot hold both a running total and a count by day. */
    private void leaveOutOtherSpans() {
        leading()
                .ifPresent(leader -> chosen.entrySet().removeIf(field -> {
                    CountName other = meaningOf(field.getValue());
                    boolean differs = !field.getKey().equals("population")
                            && (leader.meaning().has(Trait.NEW)
                                    ? (!other.meaning().has(Trait.NEW) && !weekly) || other.isCumulative()
                                    : other.isCumulative()
                                            ? !leader.isCumulative()
                                                    && !leader.meaning().has(Trait.TOTAL)
                                            : other.meaning().has(Trait.NEW) && (!weekly || leader.isCumulative()));
                    if (differs) {
                        table.note(
                                Remark.of(
                                        Text.quoted(field.getValue())
                                                + " is not read, since by their names it and the cases may differ in being running totals; load the file again for it alone"));
                    }
                    return differs;
                }));
    }

    /** That of the main count, or else of any. */
    Optional<CountName> leading() {
        return Optional.ofNullable(chosen.get(table.main()))
                .or(() -> chosen.entrySet().stream()
                        .filter(field -> !field.getKey().equals("population"))
                        .map(Map.Entry::getValue)
                        .findFirst())
                .map(this::meaningOf);
    }

    Map<String, String> chosen() {
        return chosen;
    }

    /** The names that fit a field equally well. */
    List<String> rivalsOf(String field) {
        return rivals.getOrDefault(field, List.of());
    }
}
