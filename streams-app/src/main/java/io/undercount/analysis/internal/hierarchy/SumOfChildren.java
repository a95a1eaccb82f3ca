package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.series.Columns;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeekBlocks;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.nowcast.internal.MissingRegions;
import io.undercount.schemas.EpiWeek;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** One series of a parent: the tallies of its children's weeks, and its own weeks from the first that they change. */
final class SumOfChildren {
    /** Beside those of {@link ChildWeeks}, a week has these tallies: how many children it has, and the sums of those that have the week before too. */
    static final String REPORTED = "reported";

    private static final String EARLIER = "earlier";
    private static final String LATER = "later";

    /** It is followed by a day, and tallies the children that first reported then. */
    static final String REPORTED_ON = "on ";

    /** Ends the name of the tally of an arm's squares. */
    static final String SQUARED = "²";

    private static final List<String> PLAIN_SUMS =
            List.of(ChildWeeks.FILLED_IN, ChildWeeks.PROVISIONAL, ChildWeeks.UNSETTLED, ChildWeeks.ABSENT);
    private static final String LOG_INDEX = "log-index";

    private final ChildSurvey.Plan plan;
    private final Checkpoints checkpoints;
    private final MissingChildren missing;
    private final Map<Integer, Block> blocks = new HashMap<>();
    private final SortedMap<String, Count> counts = new TreeMap<>();

    /** No child has had a week outside these. */
    private int first;

    private int last;
    /** The newest week that any child has now. */
    private int newest;

    private int firstChanged = Integer.MAX_VALUE;

    /** The tallies of a count: its sum, how many children have it, and their total. */
    record Count(String sum, String children, String total) {}

    private record Block(Tally tally, Columns derived) {}

    SumOfChildren(ChildSurvey.Plan plan, Checkpoints checkpoints) {
        this.plan = plan;
        this.checkpoints = checkpoints;
        missing = new MissingChildren(checkpoints.in("missing"));
        plan.counts().forEach(name -> counts.put(name, new Count("+" + name, "#" + name, "=" + name)));
        Optional<Unpacker> span = checkpoints.get("span");
        first = span.map(Unpacker::integer).orElse(Gap.OPEN);
        last = span.map(Unpacker::integer).orElse(-Gap.OPEN);
        newest = span.map(Unpacker::integer).orElse(-Gap.OPEN);
    }

    private Block blockOf(int week) {
        return blocks.computeIfAbsent(
                ChildWeeks.blockOf(week),
                number -> checkpoints
                        .get(number)
                        .map(in -> new Block(new Tally(in), Columns.unpack(in)))
                        .orElseGet(() -> new Block(new Tally(), new Columns())));
    }

    /** Takes a child's head or block in the place of what it was. */
    void replace(String child, ChildWeeks before, ChildWeeks after) {
        int from = before.firstDifference(after);
        firstChanged = Math.min(firstChanged, from);
        before.weeks().filter(week -> week >= from).forEach(week -> add(before, week, -1));
        after.weeks().filter(week -> week >= from).forEach(week -> add(after, week, 1));
        addGaps(child, before, after, -1);
        addGaps(child, after, before, 1);
    }

    private void addGaps(String child, ChildWeeks part, ChildWeeks except, int sign) {
        part.gaps().forEach((gap, cases) -> {
            if (!cases.equals(except.gaps().get(gap))) {
                missing.add(child, gap, cases, sign);
                firstChanged = Math.min(firstChanged, gap.from());
            }
        });
    }

    private void add(ChildWeeks part, int week, int sign) {
        // The weeks between the last and this one need their index too.
        firstChanged = Math.min(firstChanged, week > last ? last + 1 : week);
        first = Math.min(first, week);
        last = Math.max(last, week);
        Tally tally = blockOf(week).tally();
        Columns values = part.values();
        double total = values.get(ChildWeeks.TOTAL, week);
        tally.add(REPORTED, week, sign);
        tally.add(ChildWeeks.TOTAL, week, sign * total);
        for (String name : PLAIN_SUMS) {
            tally.add(name, week, sign * values.get(name, week));
        }
        double reportedOn = values.get(ChildWeeks.REPORTED_ON, week);
        if (!Double.isNaN(reportedOn)) {
            tally.add(REPORTED_ON + (long) reportedOn, week, sign);
        }
        double before = values.get(ChildWeeks.WEEK_BEFORE, week);
        if (!Double.isNaN(before)) {
            tally.add(EARLIER, week, sign * before);
            tally.add(LATER, week, sign * total);
            tally.add(LATER, week, sign * values.get(ChildWeeks.TO_COME.get(0), week));
            tally.add(LATER, week, sign * values.get(ChildWeeks.ABSENT, week));
        }
        addEstimate(tally, values, ChildWeeks.TO_COME, week, sign);
        addEstimate(tally, values, ChildWeeks.SILENT, week, sign);
        addEstimate(tally, values, ChildWeeks.CONFIRMED_TO_COME, week, sign);
        counts.forEach((name, count) -> {
            double value = part.counts().get(name, week);
            if (!Double.isNaN(value)) {
                tally.add(count.sum(), week, sign * value);
                tally.add(count.children(), week, sign);
                tally.add(count.total(), week, sign * total);
            }
        });
    }

    private static void addEstimate(Tally tally, Columns values, List<String> names, int week, int sign) {
        for (int i = 0; i < names.size() && !Double.isNaN(values.get(names.get(0), week)); i++) {
            double value = values.get(names.get(i), week);
            tally.add(names.get(i), week, sign * value);
            if (i > 0) {
                tally.add(names.get(i) + SQUARED, week, sign * (value * value));
            }
        }
    }

    /** The level of the children in a week, as a chain of their changes. */
    private double logIndex(int week) {
        return week < first ? 0 : blockOf(week).derived().get(LOG_INDEX, week);
    }

    /** The parent's series, once all changes have been taken. */
    WeekBlocks finish() {
        WeekBlocks series = new WeekBlocks(checkpoints.in("series"));
        int before = newest;
        newest = last;
        while (newest > first && blockOf(newest).tally().get(REPORTED, newest) == 0) {
            newest--;
        }
        // Whether a child is late or silent depends on the newest week.
        int changed = Math.max(
                first,
                newest == before
                        ? firstChanged
                        : Math.min(firstChanged, Math.min(before, newest) - SummedWeek.LONGEST_WAIT_WEEKS));
        if (changed <= last) {
            // The weeks before a child's first are estimated from later ones.
            boolean reachesBack = missing.between(changed, changed).stream()
                    .map(group -> group.gap)
                    .anyMatch(gap -> gap.isBeforeFirst() && gap.to() >= first && gap.lastReference() >= changed);
            sumFrom(reachesBack ? first : changed, series);
            checkpoints.put("span", out -> out.number(first).number(last).number(newest));
            blocks.forEach((number, block) -> {
                if (number >= ChildWeeks.blockOf(changed)) {
                    checkpoints.put(number, out -> {
                        block.tally().packInto(out);
                        block.derived().packInto(out);
                    });
                }
            });
        }
        missing.save();
        series.save();
        return series;
    }

    private void sumFrom(int from, WeekBlocks series) {
        for (int week = from; week <= last; week++) {
            Tally tally = blockOf(week).tally();
            blockOf(week)
                    .derived()
                    .set(
                            LOG_INDEX,
                            week,
                            logIndex(week - 1)
                                    + MissingRegions.change(tally.get(EARLIER, week), tally.get(LATER, week)));
        }
        List<MissingChildren.Group> gaps = missing.between(from, last);
        Map<Integer, WeekBlock> years = new TreeMap<>();
        for (int week = from; week <= last; week++) {
            EpiWeek label = Weeks.at(week, plan.calendar());
            WeekBlock year = years.computeIfAbsent(
                    label.year(), number -> series.block(number).copyBefore(label.week()));
            Tally tally = blockOf(week).tally();
            if (tally.get(REPORTED, week) > 0) {
                year.put(
                        label.week(),
                        new SummedWeek(plan, counts, tally, week, newest).toWeek(year, gaps, this::logIndex));
            }
        }
        years.forEach(series::replace);
    }
}
