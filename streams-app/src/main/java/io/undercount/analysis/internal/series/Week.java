package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.WeekCalendar;
import io.undercount.text.internal.Message;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One week of a series, with every value that it has had. Its {@link WeekBlock} names the values. */
public final class Week {
    private final WeekCalendar calendar;
    private final String parent;
    private final Revision[] revisions;
    private final List<Message> reasons;
    private final double[] standing;
    private final long firstReported;

    /** Values, with the first and the last time at which they were reported. One that is not known is NaN, or is left off the end. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Revision(long first, long last, double[] values) {}

    /**
     * @param parent empty if it names none
     * @param revisions at least one. Of two that were reported at once, the later in this list stands.
     * @param reasons why a sum has no total, or what it lacks
     */
    public Week(WeekCalendar calendar, String parent, List<Revision> revisions, List<Message> reasons) {
        this.calendar = calendar;
        this.parent = parent;
        this.revisions = revisions.toArray(new Revision[0]);
        this.reasons = reasons;
        standing = asOf(Long.MAX_VALUE);
        long first = Long.MAX_VALUE;
        for (Revision revision : this.revisions) {
            first = Math.min(first, revision.first());
        }
        firstReported = first;
    }

    public WeekCalendar calendar() {
        return calendar;
    }

    public String parent() {
        return parent;
    }

    public List<Revision> revisions() {
        return Arrays.asList(revisions);
    }

    public List<Message> reasons() {
        return reasons;
    }

    public long firstReported() {
        return firstReported;
    }

    double[] standing() {
        return standing;
    }

    /** The values that stood at a time; none if nothing had been reported. */
    public double[] asOf(long time) {
        double[] values = {};
        long since = Long.MIN_VALUE;
        for (Revision revision : revisions) {
            long reported = revision.last() <= time ? revision.last() : revision.first();
            if (reported <= time && reported >= since) {
                values = revision.values();
                since = reported;
            }
        }
        return values;
    }

    /** Whether it has had the same values at the same times. Both must have their fields in the same places. */
    boolean hasTheHistoryOf(Week other) {
        boolean same =
                revisions.length == other.revisions.length && calendar == other.calendar && parent.equals(other.parent);
        for (int i = 0; same && i < revisions.length; i++) {
            same = revisions[i].first() == other.revisions[i].first()
                    && revisions[i].last() == other.revisions[i].last()
                    && Arrays.equals(revisions[i].values(), other.revisions[i].values());
        }
        return same;
    }

    /** NaN if it is not among them. */
    public static double value(double[] values, int field) {
        return field < 0 || field >= values.length ? Double.NaN : values[field];
    }

    /** What it shares with the week {@code before} is not written again. */
    void packInto(Packer out, @Nullable Week before) {
        boolean sameParent = before != null && parent.equals(before.parent);
        out.flag(calendar == WeekCalendar.ISO).flag(sameParent);
        if (!sameParent) {
            out.text(parent);
        }
        out.number(reasons.size());
        for (int i = 0; i < reasons.size(); i++) {
            out.text(reasons.get(i).toJson());
        }
        long origin = before == null ? 0 : before.firstReported;
        out.number(revisions.length);
        for (Revision revision : revisions) {
            out.number(revision.first() - origin)
                    .number(revision.last() - revision.first())
                    .reals(revision.values());
        }
    }

    static Week unpack(Unpacker in, @Nullable Week before) {
        WeekCalendar calendar = in.flag() ? WeekCalendar.ISO : WeekCalendar.EPI;
        String parent = in.flag() ? requireNonNull(before).parent : in.text();
        Message[] reasons = new Message[in.integer()];
        for (int i = 0; i < reasons.length; i++) {
            reasons[i] = Message.parse(in.text()).orElseThrow();
        }
        long origin = before == null ? 0 : before.firstReported;
        Revision[] revisions = new Revision[in.integer()];
        for (int i = 0; i < revisions.length; i++) {
            long first = origin + in.number();
            revisions[i] = new Revision(first, first + in.number(), in.reals());
        }
        return new Week(calendar, parent, Arrays.asList(revisions), List.of(reasons));
    }
}
