package io.undercount.analysis.internal.totals;

import java.util.Arrays;
import java.util.List;

/** Which days of a period some breakdowns cover, with how many places and people. */
final class DaysCovered {
    private final Periods.Span span;
    private final int first;
    private final double[] places;
    private final double[] people;
    private double mostPlaces;

    /** There must be at least one, and each must lie in the period at least in part. */
    DaysCovered(Periods.Span span, List<Breakdown> breakdowns) {
        this.span = span;
        first = Math.max(
                span.from(), breakdowns.stream().mapToInt(Breakdown::from).min().orElseThrow());
        int last = Math.min(span.to(), breakdowns.get(breakdowns.size() - 1).to());
        places = new double[last - first + 1];
        people = new double[places.length];
        for (Breakdown each : breakdowns) {
            mostPlaces = Math.max(mostPlaces, each.get(Part.MOST_PLACES));
            for (int day = Math.max(first, each.from()); day <= Math.min(last, each.to()); day++) {
                places[day - first] += each.get(Part.PLACES);
                people[day - first] += each.has(Note.NO_POPULATION) ? Double.NaN : each.get(Part.POPULATION);
            }
        }
    }

    /** The most places that some breakdowns have on any day. */
    static double mostPlaces(List<Breakdown> breakdowns) {
        return Arrays.stream(
                        new DaysCovered(new Periods.Span("", Integer.MIN_VALUE, Integer.MAX_VALUE), breakdowns).places)
                .max()
                .orElse(0);
    }

    int first() {
        return first;
    }

    int last() {
        return first + places.length - 1;
    }

    /** The mean of the days that have one; NaN if none has. */
    double population() {
        return Arrays.stream(people).filter(count -> count > 0).average().orElse(Double.NaN);
    }

    long notes() {
        boolean lacksDays = first > span.from()
                || last() < span.to()
                || Arrays.stream(places).anyMatch(count -> count == 0);
        boolean lacksPlaces = Arrays.stream(places).anyMatch(count -> count > 0 && count < mostPlaces);
        return (lacksDays ? Note.LACKS_DAYS.bit() : 0) | (lacksPlaces ? Note.LACKS_PLACES.bit() : 0);
    }
}
