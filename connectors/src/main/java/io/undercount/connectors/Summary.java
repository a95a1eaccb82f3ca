package io.undercount.connectors;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.schemas.Report;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** What was recognised in a file, and what became of its rows. */
public final class Summary {
    private static final int MOST_REMEMBERED = 100_000;
    private static final int MOST_NOTES = 20;

    private final String file;
    private final String layout;
    private final String form;
    private final String columns;

    private final Set<Remark> notes = new LinkedHashSet<>();
    private final Map<String, Long> skipped = new LinkedHashMap<>();
    private final Map<String, StrayDates> regions = new LinkedHashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final Set<String> parents = new HashSet<>();
    private LocalDate first = LocalDate.MAX;
    private LocalDate last = LocalDate.MIN;
    private long accepted;
    private long rejected;
    private Map<String, String> mapping = Map.of();
    private @Nullable String planKey;

    Summary(String file, String layout, String form, String columns) {
        this.file = file;
        this.layout = layout;
        this.form = form;
        this.columns = columns;
    }

    void countAccepted() {
        accepted++;
    }

    void countRejected() {
        if (++rejected > Limits.REJECTS) {
            throw Limits.passed(file, "the number of bad rows", Limits.REJECTS, "rows");
        }
    }

    void countSkipped(String reason) {
        skipped.merge(
                skipped.size() < MOST_NOTES || skipped.containsKey(reason) ? reason : "for other such reasons",
                1L,
                Long::sum);
    }

    void note(Remark note) {
        if (notes.size() < 2 * MOST_NOTES) {
            notes.add(note);
        }
    }

    /** Of regions' names and dates, which can be many. */
    private void note(String note) {
        if (notes.size() < MOST_NOTES) {
            notes.add(Remark.of(note));
        }
    }

    void setPlan(Map<String, String> options, @Nullable String key) {
        mapping = options;
        planKey = key;
    }

    void saw(Report report) {
        LocalDate day = report.firstDay();
        if (day != null) {
            first = day.isBefore(first) ? day : first;
            last = day.isAfter(last) ? day : last;
        }
        String region = report.region();
        sawName(region, regions.size() < MOST_REMEMBERED && !regions.containsKey(region));
        sawParent(report);
        StrayDates dates = regions.get(region);
        if (dates != null && day != null) {
            dates.add(day);
        }
    }

    void noteStrayDates() {
        regions.forEach((region, dates) -> dates.note(region).ifPresent(this::note));
    }

    private void sawName(String region, boolean isNew) {
        if (!isNew) {
            return;
        }
        regions.put(region, new StrayDates());
        checkSpelling(region);
    }

    /** A parent that is spelt in two ways would have two sums, each of them short. */
    private void sawParent(Report report) {
        Schema.Field field = report.value().getSchema().getField("parent");
        if (field != null
                && report.value().get(field.pos()) instanceof String parent
                && parents.size() < MOST_REMEMBERED
                && parents.add(parent)) {
            checkSpelling(parent);
        }
    }

    private void checkSpelling(String name) {
        String other = spellings.putIfAbsent(Text.folded(name), name);
        if (other != null && !other.equals(name)) {
            note(twoSpellings(other, name));
        }
    }

    private static String twoSpellings(String first, String second) {
        return "'%s' and '%s' are taken as two regions; the setting region.alias.%s=%s would join them, and region.merge would add them up"
                .formatted(first, second, second, first);
    }

    /** A note for each region that an earlier file spells otherwise, in its capitals or accents alone. */
    public List<String> spellingsUnlike(Summary earlier) {
        return regions.keySet().stream()
                .filter(region -> !earlier.regions.containsKey(region))
                .flatMap(region -> Stream.ofNullable(earlier.spellings.get(Text.folded(region)))
                        .map(other -> twoSpellings(other, region)))
                .limit(MOST_NOTES)
                .toList();
    }

    /** The options that read this file, and others like it, in the same way. */
    public Map<String, String> mapping() {
        return new TreeMap<>(mapping);
    }

    /** What files with the same header share; null if it has none to be known by. */
    public @Nullable String planKey() {
        return planKey;
    }

    public String file() {
        return file;
    }

    public long accepted() {
        return accepted;
    }

    public long skipped() {
        return skipped.values().stream().mapToLong(Long::longValue).sum();
    }

    public long rejected() {
        return rejected;
    }

    /** The day on which the newest period begins. */
    public LocalDate newest() {
        return last;
    }

    /** Whatever was inferred rather than stated, and why rows were skipped. */
    public List<String> notes() {
        return remarks().stream().map(Remark::toString).toList();
    }

    /** The same, with the options that would change each. The class is internal, and may change. */
    public List<Remark> remarks() {
        return Stream.concat(
                        notes.stream(),
                        skipped.entrySet().stream()
                                .map(skip -> Remark.of(
                                        String.format(Locale.ROOT, "%,d skipped: %s", skip.getValue(), skip.getKey()))))
                .toList();
    }

    public ObjectNode toJson() {
        boolean dated = !first.isAfter(last);
        return JsonNodeFactory.instance
                .objectNode()
                .put("file", file)
                .put("layout", layout)
                .put("form", form)
                .put("columns", columns)
                .put("regions", regions.size())
                .put("from", dated ? first.toString() : null)
                .put("to", dated ? last.toString() : null)
                .put("accepted", accepted)
                .put("skipped", skipped())
                .put("rejected", rejected)
                .put("notes", String.join("; ", notes()));
    }
}
