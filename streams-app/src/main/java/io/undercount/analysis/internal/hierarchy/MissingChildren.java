package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.nowcast.internal.MissingRegions;
import io.undercount.epi.stats.internal.EstimateSum;
import io.undercount.schemas.Keys;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The children that lack weeks of one series of a parent. Those that have the same gap and nearly the same count before it
 * are estimated as one, so the work does not grow with their number.
 */
final class MissingChildren {
    /** Counts that agree in their first seven binary digits are nearly the same. Only an interval can show the difference. */
    private static final int IGNORED_BITS = 52 - 7;

    private static final double FRACTION = 0x1p-40;

    /** The page of the gaps that have no end. Any other is on that of the block in which it ends. */
    private static final int OPEN_PAGE = Integer.MIN_VALUE;

    private final Checkpoints checkpoints;
    private final Map<Integer, SortedMap<Gap, Group>> pages = new HashMap<>();
    private final Set<Integer> changedPages = new HashSet<>();

    /** The children that have one gap. */
    final class Group {
        final Gap gap;
        private final SortedMap<String, Boolean> joined = new TreeMap<>(Keys.ORDER);
        private final byte[] packed;

        /** By class of count: how many children, and the whole and the fractional part of the sum of their counts. */
        private @Nullable SortedMap<Long, long[]> classes;

        private @Nullable String firstName;

        private Group(Gap gap, byte[] packed) {
            this.gap = gap;
            this.packed = packed;
        }

        private SortedMap<Long, long[]> classes() {
            if (classes == null) {
                classes = new TreeMap<>();
                for (Unpacker in = new Unpacker(packed); in.hasMore(); ) {
                    classes.put(in.number(), new long[] {in.number(), in.number(), in.number()});
                }
            }
            return classes;
        }

        private byte[] toBytes() {
            if (classes == null) {
                return packed;
            }
            Packer out = new Packer();
            classes.forEach((key, sums) ->
                    out.number(key).number(sums[0]).number(sums[1]).number(sums[2]));
            return out.toBytes();
        }

        int size() {
            return classes().values().stream().mapToInt(sums -> (int) sums[0]).sum();
        }

        /** Adds their estimates. {@code logIndex} is the level of the other children in each week. */
        EstimateSum addTo(EstimateSum sum, int week, IntToDoubleFunction logIndex) {
            double relative = 0;
            for (int other : gap.reference()) {
                relative += Math.exp(logIndex.applyAsDouble(other) - logIndex.applyAsDouble(week));
            }
            EstimateSum all = sum;
            for (long[] sums : classes().values()) {
                all = all.plus(
                        MissingRegions.estimate((sums[1] + sums[2] * FRACTION) / sums[0], relative, gap.distance(week)),
                        (double) sums[0]);
            }
            return all;
        }

        private Checkpoints names() {
            return checkpoints.in("names", gap.from(), gap.to(), gap.reference());
        }

        String firstName() {
            if (firstName == null) {
                firstName = Stream.concat(
                                names().first(name -> !joined.containsKey(name)).stream(),
                                joined.entrySet().stream()
                                        .filter(Map.Entry::getValue)
                                        .map(Map.Entry::getKey)
                                        .limit(1))
                        .min(Keys.ORDER)
                        .orElseThrow();
            }
            return firstName;
        }
    }

    MissingChildren(Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
    }

    private SortedMap<Gap, Group> page(int number) {
        return pages.computeIfAbsent(number, unused -> {
            SortedMap<Gap, Group> page = new TreeMap<>();
            checkpoints
                    .get(number)
                    .ifPresent(in -> in.list(() -> new Group(Gap.unpack(in), in.bytes()))
                            .forEach(group -> page.put(group.gap, group)));
            return page;
        });
    }

    /** With a {@code sign} of -1, it takes the child out of the gap. */
    void add(String child, Gap gap, double cases, int sign) {
        int number = gap.isBeforeFirst() || gap.isAfterLast() ? OPEN_PAGE : ChildWeeks.blockOf(gap.to());
        changedPages.add(number);
        Group group = page(number).computeIfAbsent(gap, unused -> new Group(gap, new byte[0]));
        long key = Double.doubleToLongBits(cases + 1) >> IGNORED_BITS;
        long[] sums = group.classes().computeIfAbsent(key, unused -> new long[3]);
        sums[0] += sign;
        sums[1] += sign * (long) cases;
        sums[2] += sign * (long) (cases % 1 / FRACTION);
        if (sums[0] == 0) {
            group.classes().remove(key);
        }
        group.joined.put(child, sign > 0);
    }

    /** Those whose gaps have no end, or end in the blocks of these weeks. */
    List<Group> between(int from, int to) {
        return IntStream.concat(
                        IntStream.of(OPEN_PAGE),
                        IntStream.rangeClosed(ChildWeeks.blockOf(from), ChildWeeks.blockOf(to)))
                .mapToObj(this::page)
                .flatMap(page -> page.values().stream())
                .filter(group -> group.classes == null || !group.classes.isEmpty())
                .sorted(Comparator.comparing(group -> group.gap))
                .toList();
    }

    void save() {
        for (int number : changedPages) {
            for (Group group : page(number).values()) {
                Checkpoints names = group.names();
                group.joined.forEach((child, missing) -> {
                    if (missing) {
                        names.put(child, out -> out.flag(true));
                    } else {
                        names.remove(child);
                    }
                });
            }
            List<Group> left = page(number).values().stream()
                    .filter(group -> group.classes == null || !group.classes.isEmpty())
                    .toList();
            checkpoints.put(
                    number,
                    out -> out.list(left, group -> {
                        group.gap.packInto(out);
                        out.bytes(group.toBytes());
                    }));
        }
    }
}
