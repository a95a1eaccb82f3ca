package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.internal.Observation;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Adds up one series of merged places, as it stood at each time. A place adds nothing before its first period or after
 * its last, and between them a period that it lacks makes the sum unknown.
 */
final class SumOfPlaces {
    /** Nowcasts look no further back. */
    static final int MAX_REVISIONS = 60;

    private SumOfPlaces() {}

    /** A place's periods of the series, and the first and the last period in which the place counts. */
    record Place<T extends Comparable<T>>(NavigableMap<Integer, Period<T>> periods, int first, int last) {
        static <T extends Comparable<T>> Place<T> of(List<Period<T>> periods, IntSummaryStatistics span) {
            NavigableMap<Integer, Period<T>> byNumber = new TreeMap<>();
            periods.forEach(period -> byNumber.put(period.number(), period));
            return new Place<>(byNumber, span.getMin(), span.getMax());
        }

        boolean countsIn(int period) {
            return first <= period && period <= last;
        }
    }

    /** {@code sum} makes a period's observation of the values of the places that count in it. */
    static <T extends Comparable<T>> void addTo(
            Map<String, Chunk> chunks, List<Place<T>> places, BiFunction<Integer, List<Optional<T>>, Observation> sum) {
        places.stream()
                .flatMap(place -> place.periods.keySet().stream())
                .distinct()
                .forEach(number -> {
                    List<Optional<Period<T>>> parts = places.stream()
                            .filter(place -> place.countsIn(number))
                            .map(place -> Optional.ofNullable(place.periods.get(number)))
                            .toList();
                    parts.stream()
                            .flatMap(Optional::stream)
                            .flatMap(period -> period.versions().stream())
                            .flatMap(version -> Stream.of(version.first(), version.last()))
                            .distinct()
                            .sorted(Comparator.reverseOrder())
                            .limit(MAX_REVISIONS)
                            .forEach(time -> {
                                Observation observation = sum.apply(
                                        number,
                                        parts.stream()
                                                .map(part -> part.map(period -> period.asOf(time)))
                                                .toList());
                                chunks.computeIfAbsent(observation.chunk(), chunk -> new Chunk())
                                        .add(new Observation(
                                                observation.subject(),
                                                observation.chunk(),
                                                number,
                                                observation.value(),
                                                time));
                            });
                });
    }
}
