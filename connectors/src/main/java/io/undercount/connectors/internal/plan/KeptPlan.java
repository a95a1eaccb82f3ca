package io.undercount.connectors.internal.plan;

import io.undercount.connectors.Digests;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Header;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/**
 * A plan that a sender has confirmed, for later files with the same header.
 *
 * @param key a digest of the feed and the header
 * @param source the name of the file that it was confirmed for
 * @param own whether that file came from whoever is sending now
 */
public record KeptPlan(String key, Map<String, String> options, String source, String loadId, boolean own) {
    /** A header does not show these, so the same one may come with others. */
    private static final Set<String> OF_ONE_FILE = Set.of("value.region", "value.parent", "value.measure");

    /** A number on its own, even one like a year, may be a place's. */
    private static final Pattern DATES = Pattern.compile(
            "(\\d\\d?[-_.]){1,2}20\\d\\d|20\\d\\d([-_.]?[Ww]?\\d\\d){1,2}|(?<!\\p{L})[Ww](eek)?[-_ ]?\\d\\d?| ?\\(\\d+\\)");

    /** A wide table gains a column each week, so periods are no part of the key. */
    public static String keyOf(Feed feed, Table table, Header header) {
        return feed + ":"
                + Long.toHexString(Digests.of(header.cells().stream()
                        .filter(name -> Stream.of(Axis.WEEK, Axis.EPI_WEEK, Axis.EPI_YEAR)
                                .noneMatch(axis -> axis.fits(name, table.dayZero())))
                        .map(Text::folded)
                        .collect(Collectors.joining("|"))));
    }

    /** Of the plans for a document's header, the first that was made for a file of its name, or else the first. */
    public static Optional<KeptPlan> find(List<KeptPlan> plans, Planner planner, ReadOptions given) throws IOException {
        Map<Table, Header> headers = plans.isEmpty() ? Map.of() : planner.headersOf(planner.tablesOf(given));
        Map<Table, String> keys = new HashMap<>();
        headers.forEach((table, header) -> keys.put(table, keyOf(planner.feed(), table, header)));
        return plans.stream()
                .filter(plan -> keys.entrySet().stream()
                        .anyMatch(table -> table.getValue().equals(plan.key)
                                && table.getKey()
                                        .sheet()
                                        .map(sheet -> sheet.equalsIgnoreCase(plan.options.getOrDefault("sheet", sheet)))
                                        .orElse(true)))
                .min(Comparator.comparing(
                        plan -> !plan.isForSequel(planner.document().name())));
    }

    /** What it says of a file. The region and the measure hold only for a file of the same sender and name, dates aside. */
    public ReadOptions optionsFor(String file) {
        boolean sequel = isForSequel(file);
        Map<String, String> some = new HashMap<>(options);
        some.keySet()
                .removeIf(option -> option.matches("value.epi_year|encoding")
                        || (!sequel && OF_ONE_FILE.contains(option))
                        || (!own && option.matches("value.span|gaps|duplicates|calendar|zone")));
        return ReadOptions.trusted(some);
    }

    /** A file's name without its folder and its dates. */
    public static String stemOf(String file) {
        return DATES.matcher(file.replaceFirst("(?s).*[/\\\\]", "")).replaceAll("");
    }

    /** It names what the columns alone would not have said. */
    public Remark note(String file) {
        Map<String, String> told = optionsFor(file).offered();
        told.keySet().removeIf(option -> option.matches("layout|places|(column|translate)\\..*"));
        return Remark.of(
                "it is read by the plan that was confirmed for %s, in the load %s%s"
                        .formatted(
                                Text.quoted(FilenameUtils.getName(source)),
                                loadId,
                                told.isEmpty() ? "" : " (" + OptionLabels.of(told) + ")"),
                "--kept-plan=false leaves that aside",
                "kept-plan",
                "false");
    }

    private boolean isForSequel(String file) {
        return own && stemOf(file).equals(stemOf(source)) && !file.matches("upload|standard input");
    }
}
