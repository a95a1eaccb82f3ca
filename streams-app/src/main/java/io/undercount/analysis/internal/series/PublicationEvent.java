package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.nowcast.internal.Revision;
import io.undercount.schemas.EpiWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A publication that is unlike a series' others. Its counts stand, and no delay is learnt from it. */
public record PublicationEvent(long time, Revision.Kind kind, double share) {
    /** The newest weeks that a publication is judged by. */
    private static final int AGES = 11;

    /** How many weeks before a publication the others lie that it is held against. */
    static final int WEEKS_BEFORE = Revision.EARLIER + 2;

    /** Among each week's last publication, from the week with an index on. Each is judged by earlier ones alone. */
    public static List<PublicationEvent> find(WeeklySeries series, Publications publications, int from) {
        NavigableMap<Integer, Long> lastOfWeek = publications.lastOfEachWeek(series);
        Map<Integer, Optional<Revision>> revisions = new HashMap<>();
        IntFunction<Optional<Revision>> revisionIn = week -> revisions.computeIfAbsent(
                week,
                unused -> Optional.ofNullable(lastOfWeek.get(week))
                        .flatMap(time -> revision(series, publications, week, time)));
        List<PublicationEvent> events = new ArrayList<>();
        lastOfWeek
                .tailMap(from)
                .forEach((week, time) -> revisionIn
                        .apply(week)
                        .flatMap(revision -> revision.event(() -> IntStream.range(week - Revision.EARLIER, week)
                                .mapToObj(revisionIn)
                                .flatMap(Optional::stream)
                                .toList()))
                        // After a week without news, a publication brings two weeks' worth.
                        .filter(event -> event.kind() != Revision.Kind.BATCH
                                || revisionIn
                                        .apply(week - 1)
                                        .filter(last -> !last.bringsNothing())
                                        .isPresent())
                        .ifPresent(event -> events.add(new PublicationEvent(time, event.kind(), event.share()))));
        return events;
    }

    /** A publication can only have become an event, or ceased to be one, if a week before it has been revised. */
    public static List<PublicationEvent> updated(
            List<PublicationEvent> before, WeeklySeries series, SeriesChange change) {
        Nowcasts.RecentEvents recent = series.nowcasts().events();
        if (recent.from() == Integer.MAX_VALUE) {
            return List.of();
        }
        if (change.restarted()) {
            return find(series, series.publications(), Integer.MIN_VALUE);
        }
        SortedMap<Integer, Integer> revised = series.blocks().replacedYears();
        int from = revised.isEmpty()
                ? recent.from()
                : Math.min(
                        recent.from(),
                        series.indexOf(series.calendar()
                                .firstDayOf(new EpiWeek(revised.firstKey(), 1))
                                .plusWeeks(requireNonNull(revised.get(revised.firstKey())) - 2L)));
        List<PublicationEvent> since = from == recent.from()
                ? recent.all()
                : find(series, series.recentPublications(recent.from() - from), from);
        return Stream.concat(before.stream().filter(old -> series.indexOf(old.day()) < from), since.stream())
                .toList();
    }

    /** Since the publication of a week before, or of two if that week had none. */
    private static Optional<Revision> revision(WeeklySeries series, Publications publications, int week, long time) {
        Publications soFar = publications.upTo(time);
        OptionalLong earlier = soFar.weeksAgo(1).isPresent() ? soFar.weeksAgo(1) : soFar.weeksAgo(2);
        return earlier.stream()
                .mapToObj(then -> new Revision(counts(series, week, then), counts(series, week, time)))
                .findFirst();
    }

    private static double[] counts(WeeklySeries series, int week, long time) {
        double[] counts = new double[AGES];
        Arrays.setAll(counts, age -> series.asOf(week - age, time, WeekBlock.TOTAL));
        return counts;
    }

    public LocalDate day() {
        return Timeliness.dayOf(time);
    }

    public void packInto(Packer out) {
        out.number(time).text(kind.name()).real(share);
    }

    public static PublicationEvent unpack(Unpacker in) {
        return new PublicationEvent(in.number(), Revision.Kind.valueOf(in.text()), in.real());
    }
}
