package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.DateOrder;
import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Header;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A draft of a plan as a page shows it: the table's first rows, and for each column and option what else it could be. */
public record PlanMenus(Feed feed, Planner.Draft draft) {
    private static final int MAX_ROWS = 8;
    private static final int MAX_COLUMNS = 60;
    private static final int MAX_VALUES = 60;
    private static final int MAX_CODES = 5;
    private static final int MAX_CELL = 60;
    private static final String WHO = " population coverage sites sites_expected reported_at";
    private static final String DAILY =
            "region parent date week epi_year epi_week new_cases new_deaths new_recovered indicator count days";
    private static final Map<Feed, String> FIELDS = Map.of(
            Feed.SARI,
                    "region parent week epi_year epi_week age_group measure total confirmed tested confirmed_influenza confirmed_rsv deaths deaths_confirmed pathogen indicator count days"
                            + WHO,
            Feed.CASES, DAILY + WHO,
            Feed.HCW, DAILY + " case_id withdrawn" + WHO,
            Feed.TRAVEL, "date origin destination index reported_at",
            Feed.SIGNALS, "region date signal value low high population pathogen reported_at");

    /**
     * One way to go on.
     *
     * @param asks the option whose value only the user can give, or null
     */
    public record Choice(
            String label,
            Map<String, String> options,
            @Nullable String asks,
            boolean chosen) {
        static Choice of(Map<String, String> options) {
            return new Choice(
                    OptionLabels.of(options),
                    options,
                    options.keySet().stream()
                            .filter(key -> key.startsWith("value.")
                                    && Set.of(Remark.NAME, Remark.YEAR).contains(options.get(key)))
                            .findFirst()
                            .orElse(null),
                    false);
        }
    }

    /** A column, an option, a question or a note, with its choices. */
    public record Menu(String text, List<Choice> choices) {
        public static Menu of(Remark remark) {
            return new Menu(
                    remark.text(),
                    remark.choices().stream()
                            .filter(options -> !options.containsValue(Remark.COLUMN))
                            .map(Choice::of)
                            .toList());
        }
    }

    /** None for a list of patients. */
    public List<List<String>> rows() {
        List<List<String>> rows = new ArrayList<>();
        if (draft.options().get("private").isEmpty()) {
            draft.profile()
                    .scanSample((line, cells) -> rows.add(shown().map(column -> column.index() < cells.size()
                                            ? cellOf(column, cells.get(column.index()))
                                            : "")
                                    .toList())
                            && rows.size() < MAX_ROWS);
        }
        return rows;
    }

    /** A workbook holds dates as numbers. */
    private String cellOf(Column column, String cell) {
        return draft.profile().table().sheet().isPresent() && column.isDates()
                ? asDate(cell)
                : StringUtils.abbreviate(cell.replaceFirst("(?<=\\d)e0$", ""), MAX_CELL);
    }

    private String asDate(String cell) {
        return Stamp.of(cell, draft.profile().table().dayZero())
                .filter(Stamp::isPlain)
                .map(stamp -> String.valueOf(stamp.day(() -> DateOrder.YMD)))
                .orElse(cell);
    }

    private Stream<Column> shown() {
        Set<Integer> bound = new Fields(draft.profile().header(), draft.options())
                .sources().values().stream()
                        .flatMap(source -> source.columns().stream())
                        .collect(Collectors.toSet());
        return draft.profile().columns().stream()
                .filter(column -> column.index() < MAX_COLUMNS || bound.contains(column.index()));
    }

    public List<Menu> columns() {
        Map<String, Fields.Source> sources = new Fields(draft.profile().header(), draft.options()).sources();
        return shown().map(column -> new Menu(
                        draft.profile().table().sheet().isPresent() ? asDate(column.name()) : column.name(),
                        choices(
                                column,
                                sources.keySet().stream()
                                        .filter(field -> requireNonNull(sources.get(field))
                                                .columns()
                                                .contains(column.index()))
                                        .toList())))
                .toList();
    }

    private List<Choice> choices(Column column, List<String> own) {
        String name = column.reference();
        Optional<String> now = own.isEmpty()
                ? otherRole(column)
                : Optional.of(own.stream().map(OptionLabels::ofField).collect(Collectors.joining("; ")));
        List<Choice> choices = new ArrayList<>();
        now.ifPresent(label -> choices.add(new Choice(label, Map.of(), null, true)));
        choices.add(new Choice("Not read", Map.of("ignore", name), null, now.isEmpty()));
        for (String field : requireNonNull(FIELDS.get(feed)).split(" ", -1)) {
            Map<String, String> options = new HashMap<>();
            // A layout would otherwise still read the column as it did.
            own.stream()
                    .filter(old -> draft.options().get("signature").isEmpty())
                    .forEach(old -> options.put("column." + old, ""));
            options.put("column." + field, name);
            if (!own.equals(List.of(field))) {
                choices.add(new Choice(OptionLabels.ofField(field), options, null, false));
            }
        }
        choices.add(new Choice("Parts to add up", Map.of("sum", name), null, false));
        if (column.values().size() > 1
                && column.values().size() <= MAX_VALUES
                && !column.isDates()
                && (!column.isNumeric() || (own.isEmpty() && column.values().size() <= MAX_CODES))
                && draft.options().get("private").isEmpty()) {
            column.values()
                    .forEach(value -> choices.add(new Choice(
                            "Only ‘" + StringUtils.abbreviate(value, MAX_CELL) + "’",
                            Map.of("keep." + name, value),
                            null,
                            false)));
        }
        return choices;
    }

    private Optional<String> otherRole(Column column) {
        Header header = draft.profile().header();
        ReadOptions options = draft.options();
        Predicate<String> names = text -> header.positionsOfAll(text).contains(column.index());
        if (options.get("ignore").filter(names).isPresent()) {
            return Optional.empty();
        }
        return options.family("keep").entrySet().stream()
                .filter(keep -> names.test(keep.getKey()))
                .map(keep -> "Only ‘" + keep.getValue().replace("|", "’, ‘") + "’")
                .findFirst()
                .or(() -> options.get("sum").filter(names).map(same -> "Added up"))
                .or(() -> Stream.of(Axis.values())
                        .filter(axis ->
                                axis.holds(column, draft.profile().table().dayZero()))
                        .flatMap(axis -> options.get("across." + axis.field()).stream()
                                .map(field -> OptionLabels.ofField(field) + " of this "
                                        + axis.field().replace("epi_", "").replace('_', ' ')))
                        .findFirst());
    }

    /** The sheets of a workbook, each with its first columns. None for any other file. */
    public static List<Choice> sheets(Planner planner) {
        List<Choice> sheets = new ArrayList<>();
        Optional<String> chosen =
                planner.draft().flatMap(draft -> draft.profile().table().sheet());
        try {
            for (Table table : planner.tablesOf(ReadOptions.NONE).stream()
                    .filter(table -> table.sheet().isPresent())
                    .toList()) {
                String name = table.sheet().orElseThrow();
                sheets.add(new Choice(
                        name + ": "
                                + planner.headerOf(table).map(Planner::namesIn).orElse("no table"),
                        Map.of("sheet", name),
                        null,
                        chosen.equals(table.sheet())));
            }
        } catch (IOException | UnreadableInputException e) {
            // The reading has said why already.
            return List.of();
        }
        return sheets;
    }

    /** The options that are of the whole file. */
    public static List<Menu> options(Feed feed, ReadOptions options) {
        boolean daily = feed == Feed.CASES || feed == Feed.HCW;
        Map<String, String> titles = new LinkedHashMap<>();
        if (daily || feed == Feed.SARI) {
            titles.put(daily ? "basis" : "value.measure", daily ? "What the dates are of" : "What is counted");
            Stream.of(
                            "calendar:Weeks",
                            "periods:Periods",
                            "value.span:Running totals",
                            "gaps:Periods without a row",
                            "same-name:Places of one name",
                            "per:Rates")
                    .map(entry -> entry.split(":", 2))
                    .forEach(entry -> titles.put(entry[0], entry[1]));
        }
        Stream.of(
                        "duplicates:Repeated rows",
                        "places:Names of places",
                        "date-order:Dates",
                        "decimal:Numbers",
                        "encoding:Encoding")
                .map(entry -> entry.split(":", 2))
                .forEach(entry -> titles.put(entry[0], entry[1]));
        return titles.entrySet().stream()
                .map(title -> {
                    Optional<String> now = options.get(title.getKey());
                    return new Menu(
                            title.getValue(),
                            Stream.concat(
                                            Stream.of(new Choice("As the file shows", Map.of(), null, now.isEmpty())),
                                            OptionLabels.valuesOf(title.getKey()).stream()
                                                    .map(value -> {
                                                        Map<String, String> option = Map.of(title.getKey(), value);
                                                        return new Choice(
                                                                OptionLabels.of(option),
                                                                option,
                                                                null,
                                                                now.equals(Optional.of(value)));
                                                    }))
                                    .toList());
                })
                .toList();
    }
}
