package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.internal.series.Columns;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Reads the weekly series that children passed on in format 2. After an upgrade a parent is then whole, whether it is
 * analysed before or after its children have passed theirs on anew.
 */
final class Format2Children {
    /** In the order in which they were stored. */
    private static final List<String> COLUMNS = Stream.of(
                    List.of(ChildWeeks.TOTAL),
                    ChildWeeks.TO_COME,
                    ChildWeeks.CONFIRMED_TO_COME,
                    List.of(ChildWeeks.FILLED_IN, ChildWeeks.PROVISIONAL, ChildWeeks.REPORTED_ON))
            .flatMap(List::stream)
            .toList();

    private Format2Children() {}

    /** The contributions of children, where each one of format 2 has become an outline and heads with all its weeks. */
    static Lookup<byte[]> upgraded(Lookup<byte[]> contributions) {
        SortedMap<String, byte[]> old = contributions.under(Keys.prefix(ContributionNames.WEEKLY_CHILD));
        if (old.isEmpty()) {
            return contributions;
        }
        SortedMap<String, byte[]> all = new TreeMap<>();
        Stream.of(ContributionNames.CHILD_OUTLINE, ContributionNames.CHILD_HEAD, ContributionNames.CHILD_BLOCK)
                .forEach(kind -> all.putAll(contributions.under(Keys.prefix(kind))));
        old.forEach((name, bytes) -> {
            // The child's name was not escaped.
            String[] parts = name.split("/", 3);
            String outline = Keys.of(ContributionNames.CHILD_OUTLINE, parts[1], parts[2]);
            if (!all.containsKey(outline)) {
                all.put(
                        outline,
                        read(
                                        bytes,
                                        (group, head) -> all.put(
                                                Keys.of(ContributionNames.CHILD_HEAD, parts[1], parts[2], group),
                                                head.toBytes()))
                                .toBytes());
            }
        });
        return Lookup.of(all);
    }

    private static ChildOutline read(byte[] bytes, BiConsumer<String, ChildWeeks> heads) {
        Unpacker in = Unpacker.versioned(bytes);
        ChildOutline outline = new ChildOutline(in.integer(), new ArrayList<>());
        while (in.hasMore()) {
            String group = in.text();
            WeekCalendar calendar = in.flag() ? WeekCalendar.ISO : WeekCalendar.EPI;
            int first = in.integer();
            double[] complete = new double[in.integer()];
            Columns values = new Columns();
            Columns counts = new Columns();
            COLUMNS.forEach(name -> values.column(name).setAll(first, in.reals()));
            List<String> names = in.list(() -> {
                String name = in.text();
                counts.column(name).setAll(first, in.reals());
                return name;
            });
            Arrays.setAll(
                    complete,
                    i -> values.get(ChildWeeks.TOTAL, first + i) + values.get(ChildWeeks.TO_COME.get(0), first + i));
            values.column(ChildWeeks.WEEK_BEFORE).setAll(first + 1, complete);
            if (Samples.known(complete).length > 0) {
                outline.series().add(new ChildOutline.Series(group, calendar, names));
                heads.accept(
                        group,
                        new ChildWeeks(
                                (long) values.column(ChildWeeks.TOTAL).sum(),
                                Gap.allOf(first, complete),
                                values,
                                counts));
            }
        }
        return outline;
    }
}
