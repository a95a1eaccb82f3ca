package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a row's region and parent, and keeps apart the places of one name. */
public final class RegionNames {
    private static final int MAX_NAMED = 3;

    private final Plan plan;
    private final Set<String> recurring = new HashSet<>();
    private final boolean underscores;
    private final boolean localitiesApart;
    private final Map<String, Boolean> codes = new HashMap<>();

    /** A region, and the one that it lies in. */
    public record Place(String region, @Nullable String parent) {}

    public RegionNames(Plan plan) {
        this.plan = plan;
        recurring.addAll(plan.layout().list("recurring", ""));
        recurring.addAll(plan.namesakes());
        underscores = plan.layout().has(Layout.Habit.UNDERSCORES);
        localitiesApart = plan.layout().has(Layout.Habit.LOCALITIES_APART);
    }

    /** The names that the profile has seen under several parents. */
    static Set<String> namesakes(Plan plan, Consumer<Remark> notes) {
        Set<String> names = new TreeSet<>();
        if (plan.choices().sameName() != Choices.SameName.APART
                || plan.column("parent").isEmpty()) {
            return names;
        }
        RegionNames reader = new RegionNames(plan);
        Map<String, String> parents = new HashMap<>();
        plan.profile()
                .places()
                .map(cells -> new Row(plan, 0, cells))
                .filter(Row::namesAPlace)
                .map(reader::of)
                .forEach(place -> {
                    if (place.parent() != null) {
                        String parent = Text.folded(place.parent());
                        if (!parents.computeIfAbsent(place.region(), none -> parent)
                                .equals(parent)) {
                            names.add(place.region());
                        }
                    }
                });
        if (!names.isEmpty()) {
            String some = names.stream().limit(MAX_NAMED).map(Text::quoted).collect(Collectors.joining(", "))
                    + (names.size() > MAX_NAMED ? " and others" : "");
            notes.accept(Remark.of(
                    "a name under two parents (" + some + ") is two places, each read as 'Name, Parent'",
                    "--same-name moved says that it is one place that moved",
                    "same-name",
                    "moved"));
        }
        return names;
    }

    /** Towns' names recur, so a locality's name ends in its region's. */
    public Place of(Row row) {
        String region = name(row, "region");
        String parent = name(row, "parent");
        if (!row.text("locality").isEmpty() && !region.isEmpty()) {
            return new Place(row.text("locality") + ", " + region, localitiesApart ? null : region);
        }
        if (parent.isEmpty() || parent.equals(region)) {
            return new Place(region, null);
        }
        boolean always = plan.choices().sameName() == Choices.SameName.ALWAYS && !region.endsWith(", " + parent);
        return new Place(
                !region.isEmpty() && (always || recurring.contains(region)) ? region + ", " + parent : region, parent);
    }

    public String name(Row row, String field) {
        String name = underscores ? row.text(field).replace('_', ' ') : row.text(field);
        if (name.equals("NA") && plan.layout().isInferred() && !hasCodes(field)) {
            return "unknown";
        }
        return plan.choices().places().find(name).orElse(name);
    }

    /** Among codes, NA is Namibia or Naples. */
    private boolean hasCodes(String field) {
        return codes.computeIfAbsent(
                field,
                same -> plan.column(field).stream()
                        .flatMap(column -> column.values().stream())
                        .allMatch(value -> value.length() <= 3));
    }
}
