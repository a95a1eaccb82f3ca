package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.WeekCalendar;
import java.util.List;

/**
 * What a child's weekly series of one measure consist of. It seldom changes, and when it does, the parent sums afresh.
 *
 * @param height how many levels of regions lie below the child
 * @param series those that have any total
 */
record ChildOutline(int height, List<Series> series) {
    /** @param ageGroup {@link WeeklyFeed#ALL_AGES} or a label */
    record Series(String ageGroup, WeekCalendar calendar, List<String> counts) {}

    byte[] toBytes() {
        Packer out = Packer.versioned().number(height);
        return out.list(
                        series,
                        one -> out.text(one.ageGroup)
                                .flag(one.calendar == WeekCalendar.ISO)
                                .list(one.counts, out::text))
                .toBytes();
    }

    static ChildOutline of(byte[] bytes) {
        Unpacker in = Unpacker.versioned(bytes);
        return new ChildOutline(
                in.integer(),
                in.list(() ->
                        new Series(in.text(), in.flag() ? WeekCalendar.ISO : WeekCalendar.EPI, in.list(in::text))));
    }
}
