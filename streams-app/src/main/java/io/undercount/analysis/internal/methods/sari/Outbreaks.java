package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Findings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives one outbreak one alert, however many age groups show it: that of all ages, or else that of the first group. */
final class Outbreaks {
    /** A group's alert waits this long while all ages are rising too, since theirs is likely to follow. */
    private static final int WEEKS_HELD = 2;

    private static final double RISING_SCORE = 1;

    /** Series show one outbreak this many days apart. A group that leads or outlasts the others by more has its own. */
    private static final int DAYS_APART = 28;

    private Outbreaks() {}

    /**
     * An episode of one series, with the last days of its first and last weeks, and of that in which its excess became clear.
     *
     * @param informed whether the series knows of other pathogens
     */
    private record Seen(
            SeriesResults of,
            Sighting sighting,
            long start,
            long end,
            long raised,
            boolean informed,
            SortedSet<String> others) {
        static Stream<Seen> all(SeriesResults of) {
            IntToLongFunction day =
                    week -> week < 0 ? Long.MAX_VALUE : of.series.lastDay(week).toEpochDay();
            boolean informed = !of.series.otherPathogens().isEmpty();
            return of.sightings().stream()
                    .map(sighting -> new Seen(
                            of,
                            sighting,
                            day.applyAsLong(sighting.episode.start()),
                            day.applyAsLong(sighting.episode.end()),
                            day.applyAsLong(sighting.raised),
                            informed,
                            new TreeSet<>()));
        }

        boolean speaksFor(Seen group) {
            return !of.equals(group.of)
                    && sighting.raised >= 0
                    && group.raised >= start - DAYS_APART
                    && group.start <= end
                    && (sighting.episode.open() || group.end <= end + DAYS_APART)
                    && (sighting.urgency.pages() || !group.showsMoreThan(this));
        }

        /** The other outbreak is explained. A group that knows of no other pathogen cannot gainsay that. */
        private boolean showsMoreThan(Seen explained) {
            return informed
                    ? sighting.urgency.pages()
                    : !explained.informed && sighting.urgency == Sighting.Urgency.UNDER_REPORTING;
        }
    }

    /** Of one region and measure. */
    static void addAlerts(List<SeriesResults> series, Findings findings) {
        Optional<SeriesResults> allAges =
                series.stream().filter(one -> one.series.ageGroup() == null).findFirst();
        List<Seen> all = series.stream().flatMap(Seen::all).toList();
        List<Seen> told = all.stream()
                .filter(seen -> seen.of.series.ageGroup() == null)
                .collect(Collectors.toCollection(ArrayList::new));
        all.stream()
                .filter(seen -> seen.of.series.ageGroup() != null && seen.sighting.urgency != Sighting.Urgency.NO_ALERT)
                .sorted(Comparator.comparingLong(Seen::raised))
                .forEachOrdered(group -> {
                    Optional<Seen> lead = told.stream()
                            .filter(other -> other.speaksFor(group))
                            .findFirst();
                    if (lead.isPresent()) {
                        lead.get().others.add(requireNonNull(group.of.series.ageGroup()));
                    } else if (allAges.filter(whole -> isHeld(group, whole)).isEmpty()) {
                        told.add(group);
                    }
                });
        Set<Sighting> leads = told.stream().map(Seen::sighting).collect(Collectors.toSet());
        all.forEach(seen ->
                seen.of.tell(seen.sighting, leads.contains(seen.sighting) ? List.copyOf(seen.others) : null, findings));
    }

    private static boolean isHeld(Seen group, SeriesResults allAges) {
        int week = allAges.series.indexOf(LocalDate.ofEpochDay(group.raised));
        return group.of.series.last() - group.sighting.raised < WEEKS_HELD
                && allAges.series.has(week)
                && allAges.analysis().detections.score(week) > RISING_SCORE;
    }
}
