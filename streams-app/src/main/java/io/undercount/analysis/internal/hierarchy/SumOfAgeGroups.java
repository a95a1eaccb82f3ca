package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.series.Columns;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Week;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeekBlocks;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.WeekCalendar;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A region's series for all ages: its own reports, and in weeks without one, the sum of its age groups. Whether they may be
 * summed is decided on evidence from all years, which is kept by year. Only if a decision changes are all summed again.
 */
final class SumOfAgeGroups {
    /** Groups stand in for a reported total only if they have come this near to it. */
    private static final double TOLERANCE = 0.05;

    /** A group that is the sum of the others in this share of its weeks is taken for their total. */
    private static final double MOSTLY = 0.8;

    private final WeekBlocks reported;
    private final SortedMap<String, WeekBlocks> groups;
    private final AgeBands bands;
    private final Checkpoints checkpoints;
    private final WeekBlocks sum;

    /** The years to sum again, each from one of its weeks on. */
    private final SortedMap<Integer, Integer> years = new TreeMap<>();

    private Optional<String> likelyTotal = Optional.empty();

    /** One group's week. */
    private record Part(WeekBlock block, int number) {
        Week week() {
            return requireNonNull(block.week(number));
        }

        double total() {
            return block.get(number, WeekBlock.TOTAL);
        }

        boolean isSilent() {
            return block.get(number, Fields.COVERAGE) == 0 || block.get(number, Fields.SITES) == 0;
        }

        /** Those that are known. Where nobody reported, none is. */
        Map<String, Double> values() {
            Map<String, Double> values = new TreeMap<>();
            block.fields().forEach(field -> values.put(field, block.get(number, field)));
            values.values().removeIf(value -> value.isNaN() || isSilent());
            return values;
        }
    }

    SumOfAgeGroups(WeekBlocks reported, SortedMap<String, WeekBlocks> allGroups, Checkpoints checkpoints) {
        this.reported = reported;
        this.checkpoints = checkpoints;
        groups = new TreeMap<>(allGroups);
        // A group whose counts have all been withdrawn, as after a misspelling, is awaited no longer.
        groups.values().removeIf(group -> !group.has(Fields.TOTAL));
        bands = new AgeBands(groups.keySet());
        sum = new WeekBlocks(checkpoints.in("sum"));
        sources().forEach(source -> source.replacedYears().forEach((year, week) -> years.merge(year, week, Math::min)));
        decide(
                "groups",
                List.of(
                        groups.keySet(),
                        groups.values().stream()
                                .map(group -> group.has(Fields.COVERAGE))
                                .toList()));
        // What a week lacks is estimated from the weeks around it.
        Set<Integer> changed = Set.copyOf(years.keySet());
        IntStream.of(sum.yearsWith(Fields.IN_HAND + Fields.TOTAL))
                .filter(year -> IntStream.rangeClosed(year - 1, year + 1).anyMatch(changed::contains))
                .forEach(year -> years.put(year, 1));
        if (!years.isEmpty()) {
            update();
        }
        sum.save();
    }

    WeekBlocks blocks() {
        return sum;
    }

    /** What a reader must know of every total. */
    Optional<Message> caveat() {
        return reported.has(Fields.TOTAL) ? Optional.empty() : bands.caveat();
    }

    private Stream<WeekBlocks> sources() {
        return Stream.concat(Stream.of(reported), groups.values().stream());
    }

    private void decide(String question, Object answer) {
        if (!checkpoints.in(question).holdFor(answer.toString())) {
            Stream.concat(sources(), Stream.of(sum))
                    .forEach(source -> IntStream.of(source.years()).forEach(year -> years.put(year, 1)));
        }
    }

    private void update() {
        Columns evidence = checkpoints.get("evidence").map(Columns::unpack).orElseGet(Columns::new);
        for (String group : bands.possibleTotals()) {
            years.keySet().forEach(year -> compareWithOthers(group, year, evidence));
        }
        likelyTotal = bands.possibleTotals().stream()
                .filter(group -> {
                    double tried = sumOf(evidence, "tried " + group, groups.get(group));
                    return tried > 0 && sumOf(evidence, "alike " + group, groups.get(group)) >= MOSTLY * tried;
                })
                .findFirst();
        decide("total", likelyTotal);
        years.keySet().forEach(year -> compareWithReported(year, evidence));
        // Infants alone must not pass for all ages in a week whose total is late.
        double all = sumOf(evidence, "reported", reported);
        boolean addsUp = Math.abs(sumOf(evidence, "summed", reported) - all) <= TOLERANCE * all;
        decide("adds-up", addsUp);
        checkpoints.put("evidence", evidence::packInto);
        years.forEach((year, week) -> sum.replace(year, sum(year, week, addsUp)));
    }

    /** Over the years that a series has now. */
    private static double sumOf(Columns evidence, String name, @Nullable WeekBlocks series) {
        return IntStream.of(requireNonNull(series).years())
                .mapToDouble(year -> evidence.get(name, year))
                .sum();
    }

    private SortedMap<String, Part> parts(int year, int number) {
        SortedMap<String, Part> parts = new TreeMap<>();
        groups.forEach((label, group) -> {
            if (group.block(year).week(number) != null) {
                parts.put(label, new Part(group.block(year), number));
            }
        });
        return parts;
    }

    private static double totalOf(Collection<Part> parts) {
        return Samples.sum(parts.stream().mapToDouble(Part::total).toArray());
    }

    private void compareWithOthers(String group, int year, Columns evidence) {
        int tried = 0;
        int alike = 0;
        for (int number = 1; number <= WeekBlock.LAST_WEEK; number++) {
            SortedMap<String, Part> parts = parts(year, number);
            Part own = parts.remove(group);
            if (own != null && own.total() > 0 && parts.size() > 1) {
                double others = totalOf(parts.values());
                tried++;
                alike += others <= own.total() && own.total() <= (1 + TOLERANCE) * others ? 1 : 0;
            }
        }
        evidence.set("tried " + group, year, tried);
        evidence.set("alike " + group, year, alike);
    }

    private void compareWithReported(int year, Columns evidence) {
        double totals = 0;
        double summed = 0;
        for (int number : reported.block(year).numbers().toArray()) {
            SortedMap<String, Part> parts = parts(year, number);
            double total = reported.block(year).get(number, WeekBlock.TOTAL);
            if (!parts.isEmpty() && !Double.isNaN(total) && objectionTo(parts).isEmpty()) {
                totals += total;
                summed += totalOf(parts.values());
            }
        }
        evidence.set("reported", year, totals);
        evidence.set("summed", year, summed);
    }

    private static SortedMap<String, Part> known(SortedMap<String, Part> parts) {
        SortedMap<String, Part> known = new TreeMap<>(parts);
        known.values().removeIf(part -> Double.isNaN(part.total()));
        if (!known.values().stream().allMatch(Part::isSilent)) {
            known.values().removeIf(Part::isSilent);
        }
        return known;
    }

    private Optional<Message> objectionTo(SortedMap<String, Part> parts) {
        WeekCalendar calendar =
                requireNonNull(parts.get(parts.firstKey())).week().calendar();
        for (Part part : parts.values()) {
            if (part.week().calendar() != calendar) {
                return Optional.of(Code.AGES_IN_TWO_CALENDARS.with());
            }
        }
        return likelyTotal
                .map(Code.AGES_HOLD_A_TOTAL::with)
                .or(() -> bands.objectionTo(known(parts).keySet()));
    }

    private WeekBlock sum(int year, int from, boolean addsUp) {
        WeekBlock block = sum.block(year).copyBefore(from);
        for (int number = from; number <= WeekBlock.LAST_WEEK; number++) {
            Part own = new Part(reported.block(year), number);
            if (own.block().week(number) != null) {
                block.copy(number, own.block());
            }
            SortedMap<String, Part> parts =
                    addsUp && Double.isNaN(own.total()) ? parts(year, number) : Collections.emptySortedMap();
            if (parts.isEmpty()) {
                continue;
            }
            // The totals may come by age from one office, and the confirmed for all ages from another.
            double confirmed = block.get(number, WeekBlock.CONFIRMED);
            Optional<Message> objection = objectionTo(parts);
            if (objection.isEmpty()) {
                block.put(number, sum(known(parts), confirmed, block));
            } else if (Double.isNaN(confirmed)) {
                Week first = requireNonNull(parts.get(parts.firstKey())).week();
                Map<String, Double> values = objection.get().code() == Code.AGES_LACK_A_TOTAL
                        ? partialSum(
                                Weeks.label(year, number),
                                first.calendar(),
                                known(parts).keySet())
                        : new TreeMap<>();
                values.put(Fields.SUMMED, 1.0);
                Week.Revision none =
                        new Week.Revision(first.firstReported(), first.firstReported(), block.values(values));
                block.put(number, new Week(first.calendar(), first.parent(), List.of(none), List.of(objection.get())));
            }
        }
        return block;
    }

    /** Of the groups that a week has, and those that it needs. */
    private SortedMap<String, Double> partialSum(int label, WeekCalendar calendar, Set<String> present) {
        return PartialSum.fields(
                label,
                calendar,
                Stream.concat(present.stream(), bands.lacking(present).stream())
                        .map(group -> requireNonNull(groups.get(group)))
                        .<IntFunction<Map<String, Double>>>map(
                                group -> week -> new Part(group.block(Weeks.yearOf(week)), Weeks.weekOf(week)).values())
                        .toList());
    }

    /** The sum as it stood at each time at which a part was reported, so that its revisions can be learnt from. */
    private Week sum(SortedMap<String, Part> byGroup, double confirmed, WeekBlock block) {
        List<Part> parts = List.copyOf(byGroup.values());
        List<Boolean> saysCoverage = byGroup.keySet().stream()
                .map(group -> requireNonNull(groups.get(group)).has(Fields.COVERAGE))
                .toList();
        parts.forEach(part -> part.block().fields().forEach(block::add));
        int[][] places = new int[parts.size()][block.fields().size()];
        long complete = Long.MIN_VALUE;
        String parent = "";
        for (int i = 0; i < parts.size(); i++) {
            WeekBlock from = parts.get(i).block();
            Arrays.setAll(places[i], place -> from.placeOf(block.fields().get(place)));
            complete = Math.max(complete, parts.get(i).week().firstReported());
            parent = parent.isEmpty() ? parts.get(i).week().parent() : parent;
        }
        List<Week.Revision> revisions = new ArrayList<>();
        for (long time : times(parts, complete)) {
            double[] values = new double[places[0].length];
            double[][] rows = new double[parts.size()][values.length];
            for (int i = 0; i < parts.size(); i++) {
                double[] part = parts.get(i).week().asOf(time);
                for (int place = 0; place < values.length; place++) {
                    rows[i][place] = Week.value(part, places[i][place]);
                    values[place] += rows[i][place];
                }
            }
            AgeCoverage.replaceSums(values, block, rows, saysCoverage);
            if (!Double.isNaN(confirmed)) {
                values[WeekBlock.CONFIRMED] = confirmed > values[WeekBlock.TOTAL] ? Double.NaN : confirmed;
            }
            revisions.add(new Week.Revision(time, time, values));
        }
        return new Week(parts.get(0).week().calendar(), parent, revisions, List.of());
    }

    /** When the last part came, and the latest times after that at which any was reported. */
    private static NavigableSet<Long> times(List<Part> parts, long complete) {
        NavigableSet<Long> times = new TreeSet<>();
        for (Part part : parts) {
            for (Week.Revision revision : part.week().revisions()) {
                if (revision.last() > complete) {
                    times.add(revision.last());
                    times.add(revision.first() > complete ? revision.first() : revision.last());
                }
            }
        }
        while (times.size() > SumOfPlaces.MAX_REVISIONS) {
            times.pollFirst();
        }
        times.add(complete);
        return times;
    }
}
