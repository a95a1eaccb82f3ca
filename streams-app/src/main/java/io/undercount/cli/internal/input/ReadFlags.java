package io.undercount.cli.internal.input;

import io.undercount.cli.internal.Subcommand;
import io.undercount.connectors.ReadOptions;
import io.undercount.schemas.Feed;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.SettingSources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a file does not. They apply to every file of the call. */
public final class ReadFlags {
    private final Map<String, String> given = new HashMap<>();
    private final Map<Feed, String> bases = new EnumMap<>(Feed.class);

    @Option(
            names = "--mapping",
            paramLabel = "FILE",
            order = 30,
            description = "The options below, kept in a properties or YAML file.")
    private @Nullable Path mapping;

    @Option(
            names = "--column",
            paramLabel = "FIELD=COLUMN",
            order = 31,
            description = "The column that holds a field. Repeatable.")
    private Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--value",
            paramLabel = "FIELD=TEXT",
            order = 32,
            description = "The value of a field that has no column. Repeatable.")
    private Map<String, String> values = new LinkedHashMap<>();

    @Option(
            names = "--keep",
            paramLabel = "COLUMN=A|B",
            order = 33,
            description = "Only rows with such a value. Repeatable.")
    private Map<String, String> kept = new LinkedHashMap<>();

    @Option(
            names = "--calendar",
            paramLabel = "epi|iso",
            order = 20,
            description = "Weeks start on Sunday (epi) or Monday (iso).")
    public void calendar(String value) {
        choose("calendar", value);
    }

    @Option(
            names = "--cases-basis",
            paramLabel = "BASIS",
            order = 21,
            description = "Their dates mean onset, diagnosis or report.")
    public void casesBasis(String value) {
        bases.put(Feed.CASES, value.toLowerCase(Locale.ROOT));
    }

    @Option(
            names = "--hcw-basis",
            paramLabel = "BASIS",
            order = 22,
            description = "The same for --hcw. The default is report.")
    public void hcwBasis(String value) {
        bases.put(Feed.HCW, value.toLowerCase(Locale.ROOT));
    }

    @Option(
            names = "--gaps",
            paramLabel = "missing|next|zero",
            order = 23,
            description = "Periods without a row are missing, are in the next count, or had none.")
    public void gaps(String value) {
        choose("gaps", value);
    }

    @Option(names = "--cumulative", order = 34, description = "The counts are running totals.")
    public void cumulative(boolean on) {
        choose("value.span", on ? "cumulative" : "days");
    }

    @Option(
            names = "--places",
            paramLabel = "LIST",
            order = 35,
            description = "Join the names and codes of brazil, us or countries; or none.")
    public void places(String value) {
        choose("places", value);
    }

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy|ymd",
            order = 36,
            description = "For dates such as 03/04/2021.")
    public void dateOrder(String value) {
        choose("date-order", value);
    }

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            order = 37,
            description = "The decimal mark, for numbers such as 1.000.")
    public void decimal(String value) {
        choose("decimal", value);
    }

    @Option(
            names = "--duplicates",
            paramLabel = "RULE",
            order = 38,
            description = "Of two values for one period: first, last or sum.")
    public void duplicates(String value) {
        choose("duplicates", value);
    }

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = 39,
            description = "Such as windows-1250, where it cannot be told.")
    public void encoding(String value) {
        choose("encoding", value);
    }

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            order = 40,
            description = "The sheet of a workbook that has several tables.")
    public void sheet(String value) {
        given.put("sheet", value);
    }

    @Option(names = "--layout", paramLabel = "NAME", order = 41, description = "Try only this built-in layout.")
    public void layout(String value) {
        choose("layout", value);
    }

    @Option(
            names = "--across",
            paramLabel = "AXIS=FIELD",
            order = 42,
            description = "It has a column for each date, week, epi_year, age_group or region, as in week=total.")
    public void across(Map<String, String> value) {
        family("across", value);
    }

    @Option(
            names = "--translate",
            paramLabel = "FIELD.TEXT=VALUE",
            order = 43,
            description = "What a text in a column stands for, as in indicator.admissions=total. Repeatable.")
    public void translate(Map<String, String> value) {
        family("translate", value);
    }

    @Option(
            names = "--sum",
            paramLabel = "COLUMN",
            order = 44,
            description = "Add up the rows that differ in this column, unless one is their total. Repeatable.")
    public void sum(List<String> value) {
        if (!value.isEmpty()) {
            given.put("sum", String.join("|", value));
        }
    }

    @Option(
            names = "--total",
            paramLabel = "COLUMN=TEXT",
            order = 45,
            description = "The text that marks a total in such a column.")
    public void total(Map<String, String> value) {
        family("total", value);
    }

    @Option(
            names = "--per",
            paramLabel = "PEOPLE",
            order = 46,
            description = "The counts are rates per so many of the population.")
    public void per(String value) {
        choose("per", value);
    }

    @Option(
            names = "--same-name",
            paramLabel = "RULE",
            order = 47,
            description =
                    "A name under two parents is two places (apart), or has moved; always adds the parent to every name.")
    public void sameName(String value) {
        choose("same-name", value);
    }

    @Option(
            names = "--periods",
            paramLabel = "WHAT",
            order = 48,
            description =
                    "weeks: periods such as 2024-05 are no months. days, week-starts or week-ends: what its dates are.")
    public void periods(String value) {
        choose("periods", value);
    }

    @Option(
            names = "--fever",
            paramLabel = "required|optional",
            order = 49,
            description = "Whether a case in SIVEP-Gripe's line list needs a fever.")
    public void fever(String value) {
        choose("fever", value);
    }

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            order = 50,
            description = "Whose days its times in UTC are, such as Europe/Berlin or +01:00.")
    public void zone(String value) {
        given.put("zone", value);
    }

    @Option(
            names = "--ignore",
            paramLabel = "COLUMN",
            order = 51,
            description = "A column that is not to be read. Repeatable.")
    public void ignore(List<String> value) {
        if (!value.isEmpty()) {
            given.put("ignore", String.join("|", value));
        }
    }

    private void family(String family, Map<String, String> members) {
        members.forEach((name, value) -> given.put(family + "." + name, value));
    }

    /** The mapping file, if one is named that is not there yet. It is then not read. */
    public Optional<Path> takeAbsentMapping() {
        Optional<Path> absent = Optional.ofNullable(mapping).filter(Files::notExists);
        mapping = absent.isPresent() ? null : mapping;
        return absent;
    }

    private void choose(String key, String value) {
        given.put(key, value.toLowerCase(Locale.ROOT));
    }

    public ReadOptions optionsFor(Feed feed) {
        Map<String, String> all = new HashMap<>(mapping == null ? Map.of() : SettingSources.fromFile(mapping));
        all.putAll(given);
        Map.of("column.", columns, "value.", values, "keep.", kept)
                .forEach((family, members) -> members.forEach((name, value) -> all.put(family + name, value)));
        Subcommand.flag(all, "basis", bases.get(feed));
        try {
            return ReadOptions.of(all);
        } catch (IllegalArgumentException e) {
            throw new BadSettingException(String.valueOf(e.getMessage()));
        }
    }
}
