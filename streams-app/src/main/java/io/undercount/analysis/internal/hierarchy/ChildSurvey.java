package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Measure;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which weekly series of one measure a region's children have, and so which can be summed. */
final class ChildSurvey {
    /** An age group is summed if the children that have it hold this share of all ages' count. */
    private static final double MIN_COVERED = 0.95;

    /** Children that do not agree on their pathogens must not exhaust the memory. */
    private static final int MAX_COUNTS = 200;

    private final SortedMap<String, Group> groups = new TreeMap<>();

    /** The children that are too high to be summed. */
    private final Set<String> ignored = new TreeSet<>();

    private int height;

    /** The first child that has only the other measure; empty if there is none. */
    private String firstWithout = "";

    private int without;
    private long size;

    /** The children's series for all ages, or for one age group. */
    static final class Group {
        /** The first child of each calendar. */
        private final SortedMap<WeekCalendar, String> calendars = new TreeMap<>();

        private final NavigableSet<String> counts = new TreeSet<>();

        /** The children that have the measure, but not this series. */
        private String firstAbsent = "";

        private int absent;

        /** The sum over the other children of each one's largest series. */
        private long size;
    }

    /**
     * How one series is summed.
     *
     * @param objection why it is not; its weeks then have no counts
     * @param absent how many children lack all its weeks
     * @param firstAbsent the first of those that have the measure; empty if there is none
     * @param firstWithout the first of the others
     */
    record Plan(
            String ageGroup,
            WeekCalendar calendar,
            Set<String> counts,
            @Nullable Message objection,
            int absent,
            String firstAbsent,
            String firstWithout) {}

    ChildSurvey(Lookup<byte[]> contributions, Measure measure) {
        SortedMap<String, ChildOutline> children = new TreeMap<>(Keys.ORDER);
        NavigableSet<String> others = new TreeSet<>(Keys.ORDER);
        contributions.under(Keys.prefix(ContributionNames.CHILD_OUTLINE)).forEach((name, bytes) -> {
            List<String> parts = Keys.parts(name);
            if (parts.get(1).equals(measure.name())) {
                children.put(parts.get(2), ChildOutline.of(bytes));
            } else {
                others.add(parts.get(2));
            }
        });
        others.removeAll(children.keySet());
        without = others.size();
        firstWithout = others.isEmpty() ? "" : others.first();
        children.forEach(this::add);
        children.keySet().removeAll(ignored);
        groups.forEach((label, group) -> children.forEach((child, outline) -> {
            if (outline.series().stream().noneMatch(series -> series.ageGroup().equals(label))) {
                group.firstAbsent = group.absent++ == 0 ? child : group.firstAbsent;
            }
        }));
    }

    private void add(String child, ChildOutline outline) {
        height = Parent.heightWith(height, outline.height());
        if (outline.height() >= Parent.MAX_LEVELS) {
            ignored.add(child);
            return;
        }
        for (ChildOutline.Series series : outline.series()) {
            Group group = groups.computeIfAbsent(series.ageGroup(), unused -> new Group());
            group.calendars.putIfAbsent(series.calendar(), child);
            series.counts().stream()
                    .takeWhile(count -> group.counts.size() < MAX_COUNTS)
                    .forEachOrdered(group.counts::add);
        }
    }

    ChildSurvey(Unpacker in) {
        height = in.integer();
        without = in.integer();
        firstWithout = in.text();
        size = in.number();
        ignored.addAll(in.list(in::text));
        for (int left = in.integer(); left > 0; left--) {
            Group group = groups.computeIfAbsent(in.text(), unused -> new Group());
            in.list(() -> Map.entry(WeekCalendar.valueOf(in.text()), in.text()))
                    .forEach(first -> group.calendars.put(first.getKey(), first.getValue()));
            group.counts.addAll(in.list(in::text));
            group.firstAbsent = in.text();
            group.absent = in.integer();
            group.size = in.number();
        }
    }

    void packInto(Packer out) {
        out.number(height)
                .number(without)
                .text(firstWithout)
                .number(size)
                .list(ignored, out::text)
                .number(groups.size());
        groups.forEach((label, group) -> out.text(label)
                .list(
                        group.calendars.entrySet(),
                        first -> out.text(first.getKey().name()).text(first.getValue()))
                .list(group.counts, out::text)
                .text(group.firstAbsent)
                .number(group.absent)
                .number(group.size));
    }

    int height() {
        return height;
    }

    boolean ignores(String child) {
        return ignored.contains(child);
    }

    /** Whether the children's sizes decide anything. */
    boolean needsSizes() {
        return groups.values().stream().anyMatch(group -> group.absent > 0);
    }

    /** The largest series of a child that has these age groups has grown by so much. */
    void addSize(Set<String> ageGroups, long more) {
        size += more;
        groups.forEach((label, group) -> group.size += ageGroups.contains(label) ? more : 0);
    }

    /** For all ages, for the age groups, or for both. All ages come first. */
    List<Plan> plans(boolean allAges, boolean ageGroups) {
        return groups.entrySet().stream()
                .filter(group -> group.getKey().equals(WeeklyFeed.ALL_AGES) ? allAges : ageGroups)
                .sorted(Comparator.comparingLong(group -> -group.getValue().size))
                .limit(WeeklyFeed.MAX_AGE_GROUPS + 1L)
                .sorted(Map.Entry.comparingByKey())
                .map(group -> plan(group.getKey(), group.getValue()))
                .toList();
    }

    private Plan plan(String label, Group group) {
        Message objection = group.calendars.size() > 1
                ? Code.CHILDREN_IN_TWO_CALENDARS.with(group.calendars.values().toArray())
                : group.size < MIN_COVERED * size ? Code.CHILDREN_LACK_THE_AGES.with() : null;
        return new Plan(
                label,
                group.calendars.firstKey(),
                group.counts,
                objection,
                group.absent + without,
                group.firstAbsent,
                firstWithout);
    }
}
