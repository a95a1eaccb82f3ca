package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.ReportedWeeks;
import io.undercount.analysis.internal.series.SeriesChange;
import io.undercount.analysis.internal.series.SeriesKey;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeekBlocks;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.WeeklyCount;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** A region's weekly series of one measure: its own where it has them, and else the sums of its children's. */
public final class WeeklyFeed {
    /** Of more than these, the groups with the most weeks are analysed. All are summed. */
    public static final int MAX_AGE_GROUPS = 40;

    /** Stands for all ages among the labels of age groups. */
    static final String ALL_AGES = "";

    private final SubjectState state;
    private final Measure measure;
    private final Settings settings;
    private final Checkpoints checkpoints;
    private final WeekBlocks reported;
    private final SortedMap<String, WeekBlocks> groups = new TreeMap<>();
    private final WeekBlocks own;
    private final Optional<Message> caveat;
    private final Children children;
    private final Parent parent = new Parent();
    private final Map<WeeklySeries, String> sources = new LinkedHashMap<>();
    private final Map<WeeklySeries, SeriesChange> changes = new HashMap<>();

    /** The prefixes of all that it reads. */
    public static List<String> inputs(Measure measure) {
        return Stream.concat(ownInputs(measure).stream(), Children.inputs(measure).stream())
                .toList();
    }

    /** Those of the region's own reports. */
    public static List<String> ownInputs(Measure measure) {
        return List.of(
                ReportedWeeks.prefix(measure, null), ReportedWeeks.prefixOfAges(measure), ContributionNames.ALIAS);
    }

    WeeklyFeed(SubjectState state, Measure measure, Settings settings) {
        this.state = state;
        this.measure = measure;
        this.settings = settings;
        checkpoints = state.checkpoints().in("weekly", measure);
        String watched = settings.get(SeriesSettings.PATHOGEN);
        reported = ReportedWeeks.of(state, ReportedWeeks.prefix(measure, null), watched);
        ageGroups()
                .forEach(group ->
                        groups.put(group, ReportedWeeks.of(state, ReportedWeeks.prefix(measure, group), watched)));
        groups.values().removeIf(group -> group.weeks() == 0);
        checkpoints.in("ages").holdFor(String.valueOf(groups.isEmpty()));
        Optional<SumOfAgeGroups> ages = groups.isEmpty()
                ? Optional.empty()
                : Optional.of(new SumOfAgeGroups(reported, groups, checkpoints.in("ages")));
        own = ages.map(SumOfAgeGroups::blocks).orElse(reported);
        caveat = ages.flatMap(SumOfAgeGroups::caveat);
        children = new Children(state, measure);
        SortedMap<String, WeekBlocks> sums = children.sums(!own.has(Fields.TOTAL), groups.isEmpty());
        if (own.weeks() > 0 && !sums.containsKey(ALL_AGES)) {
            sources.put(series(ALL_AGES, own), groups.isEmpty() ? "reported" : "ages");
        }
        sums.forEach((group, sum) -> sources.put(series(group, sum), "children"));
        groups.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> -group.getValue().weeks()))
                .limit(MAX_AGE_GROUPS)
                .sorted(Map.Entry.comparingByKey())
                .forEach(group -> sources.put(series(group.getKey(), group.getValue()), "reported"));
        Stream.concat(Stream.of(reported), groups.values().stream())
                .forEach(blocks -> blocks.lastNamingParent()
                        .ifPresent(label -> parent.consider(
                                label,
                                requireNonNull(blocks.block(Weeks.yearOf(label)).week(Weeks.weekOf(label)))
                                        .parent())));
        // A series that comes back has missed changes.
        checkpoints
                .in("changes")
                .holdFor(sources.keySet().stream()
                        .map(WeeklySeries::ageGroup)
                        .toList()
                        .toString());
    }

    /** All that have had a chunk since it last started from nothing. */
    private SortedSet<String> ageGroups() {
        String prefix = ReportedWeeks.prefixOfAges(measure);
        Optional<List<String>> known = checkpoints.get("groups").map(in -> in.list(in::text));
        SortedSet<String> labels = new TreeSet<>(known.orElse(List.of()));
        state.changes()
                .chunks(prefix)
                .filter(changed -> known.isPresent())
                .orElseGet(() -> state.chunks().under(prefix).keySet())
                .forEach(chunk -> labels.add(Keys.parts(chunk).get(2)));
        if (known.filter(before -> before.size() == labels.size()).isEmpty()) {
            checkpoints.put("groups", out -> out.list(labels, out::text));
        }
        return labels;
    }

    private WeeklySeries series(String ageGroup, WeekBlocks blocks) {
        return new WeeklySeries(
                new SeriesKey(state.subject().name(), Feed.SARI, measure, ageGroup.equals(ALL_AGES) ? null : ageGroup),
                blocks,
                settings);
    }

    /** A place's weeks for all ages, as they were stated, and else summed over its age groups. */
    public static List<Period<WeeklyCount>> allAges(SubjectState place, Measure measure) {
        SortedMap<String, WeekBlocks> stated = new TreeMap<>();
        statedByAge(place, measure).forEach((group, periods) -> stated.put(group, ReportedWeeks.of(periods)));
        WeekBlocks all = requireNonNullElseGet(stated.remove(ALL_AGES), () -> ReportedWeeks.of(List.of()));
        return ReportedWeeks.periods(new SumOfAgeGroups(all, stated, Checkpoints.discarded()).blocks());
    }

    /** Without the groups that have no report. */
    static SortedMap<String, List<Period<WeeklyCount>>> statedByAge(SubjectState place, Measure measure) {
        SortedMap<String, List<Period<WeeklyCount>>> series = new TreeMap<>();
        Stream.of(ReportedWeeks.prefix(measure, null), ReportedWeeks.prefixOfAges(measure))
                .forEach(prefix -> place.chunks()
                        .under(prefix)
                        .forEach((name, chunk) -> series.computeIfAbsent(
                                        requireNonNullElse(
                                                SeriesKey.ofChunk(place.subject(), name)
                                                        .ageGroup(),
                                                ALL_AGES),
                                        group -> new ArrayList<>())
                                .addAll(ReportedWeeks.periods(List.of(chunk)))));
        series.values().removeIf(List::isEmpty);
        return series;
    }

    /** All ages come first. */
    public List<WeeklySeries> series() {
        return List.copyOf(sources.keySet());
    }

    /** How one of those differs from what it was at the subject's last analysis. */
    public SeriesChange changeOf(WeeklySeries series) {
        return changes.computeIfAbsent(
                series,
                unused -> SeriesChange.of(
                        series, requireNonNull(sources.get(series)), checkpoints.in("changes", series.ageGroup())));
    }

    /** Its reports for all ages, with no sum in them. */
    public WeekBlocks reported() {
        return reported;
    }

    /** For all ages from the region's own reports, whether or not they have any total. */
    public Optional<WeeklySeries> own() {
        return own.weeks() == 0 ? Optional.empty() : Optional.of(series(ALL_AGES, own));
    }

    /** Whether a series is that one. */
    public boolean isOwn(WeeklySeries series) {
        return series.blocks().equals(own);
    }

    /** What a reader must know of every total of a series. */
    public Optional<Message> caveatOf(WeeklySeries series) {
        return caveat.filter(message -> isOwn(series));
    }

    public int ageGroupsLeftOut() {
        return Math.max(0, groups.size() - MAX_AGE_GROUPS);
    }

    /** Differs when what it passes to its parent is no longer made of the same parts. */
    public String describe() {
        return Keys.of(
                parent.name(),
                outline(),
                sources.keySet().stream()
                        .filter(series -> !parent.name().isEmpty())
                        .map(series -> series.completeness().coverage().presentSource())
                        .toList());
    }

    private ChildOutline outline() {
        return new ChildOutline(
                children.height(),
                sources.keySet().stream()
                        .filter(series -> series.completeness().canBeSummed())
                        .map(series -> new ChildOutline.Series(
                                requireNonNullElse(series.ageGroup(), ALL_AGES),
                                series.calendar(),
                                ChildWeeks.countsOf(series)))
                        .toList());
    }

    /** Whether a series is the sum of the region's children. */
    public boolean isSum(WeeklySeries series) {
        return "children".equals(sources.get(series));
    }

    /** The region whose sum this one is part of; empty if there is none. */
    public String parent(Function<String, Subject> regions) {
        return parent.summing(state.subject().name(), children.height(), regions);
    }

    /** If the findings are partial, only what has changed is passed on. */
    public void passToParent(Function<String, Subject> regions, Findings findings) {
        String child = state.subject().name();
        parent.of(child, regions).ifPresent(to -> {
            if (!findings.isPartial()) {
                parent.tellOtherName(to, Feed.SARI, measure, child, findings);
                findings.add(new Contribution(
                        to,
                        Keys.of(ContributionNames.CHILD_OUTLINE, measure, child),
                        outline().toBytes()));
            }
            for (WeeklySeries series : sources.keySet()) {
                SeriesChange change = findings.isPartial() ? changeOf(series) : SeriesChange.ALL;
                if (!change.isNone() && series.completeness().canBeSummed()) {
                    ChildWeeks.cut(
                            series,
                            change.firstIndex(),
                            (block, weeks) -> findings.add(new Contribution(
                                    to,
                                    block.isEmpty()
                                            ? Keys.of(ContributionNames.CHILD_HEAD, measure, child, series.ageGroup())
                                            : Keys.of(
                                                    ContributionNames.CHILD_BLOCK,
                                                    measure,
                                                    child,
                                                    series.ageGroup(),
                                                    block.getAsInt()),
                                    weeks.toBytes())));
                }
            }
        });
    }
}
