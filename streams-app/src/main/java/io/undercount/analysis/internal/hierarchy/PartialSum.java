package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Interpolated;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.schemas.WeekCalendar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A week that some age groups or merged places lack has no total. This keeps the others' counts, and estimates the rest. */
final class PartialSum {
    private final List<Map<String, Double>> inHand = new ArrayList<>();
    private final List<Map<String, Double>> lacking = new ArrayList<>();
    private boolean lacksMore;

    private PartialSum() {}

    /** Each part gives the known values of a week by its label. The result is empty if none has anything in hand. */
    static SortedMap<String, Double> fields(
            int label, WeekCalendar calendar, List<IntFunction<Map<String, Double>>> parts) {
        PartialSum sum = new PartialSum();
        int week = Weeks.countTo(Weeks.of(label), calendar);
        parts.forEach(part ->
                sum.add(part.apply(label), later -> part.apply(Weeks.label(Weeks.at(week + later, calendar)))));
        SortedMap<String, Double> fields = new TreeMap<>();
        if (!sum.inHand.isEmpty()) {
            addCommon(sum.inHand, Fields.IN_HAND, fields);
            addCommon(sum.lacking, Fields.LACKING, fields);
            fields.put(Fields.LACKS_MORE, sum.lacksMore ? 1.0 : 0.0);
        }
        return fields;
    }

    private void add(Map<String, Double> own, IntFunction<Map<String, Double>> weeksLater) {
        if (own.containsKey(Fields.TOTAL)) {
            inHand.add(own);
        } else if (own.containsKey(Fields.IN_HAND + Fields.TOTAL)) {
            inHand.add(under(Fields.IN_HAND, own));
            if (own.containsKey(Fields.LACKING + Fields.TOTAL)) {
                lacking.add(under(Fields.LACKING, own));
            }
            lacksMore |= own.getOrDefault(Fields.LACKS_MORE, 0.0) > 0;
        } else {
            interpolate(weeksLater);
        }
    }

    private void interpolate(IntFunction<Map<String, Double>> weeksLater) {
        int before = distanceToCount(weeksLater, -1);
        int after = distanceToCount(weeksLater, 1);
        if (before + after > Interpolated.LONGEST_GAP + 1) {
            lacksMore = true;
            return;
        }
        Map<String, Double> next = weeksLater.apply(after);
        Map<String, Double> between = new TreeMap<>(weeksLater.apply(-before));
        between.replaceAll((field, last) -> last + (next.getOrDefault(field, last) - last) * before / (before + after));
        lacking.add(between);
    }

    private static int distanceToCount(IntFunction<Map<String, Double>> weeksLater, int step) {
        return IntStream.rangeClosed(1, Interpolated.LONGEST_GAP)
                .filter(distance -> weeksLater.apply(step * distance).containsKey(Fields.TOTAL))
                .findFirst()
                .orElse(Interpolated.LONGEST_GAP + 1);
    }

    private static Map<String, Double> under(String prefix, Map<String, Double> values) {
        Map<String, Double> counts = new TreeMap<>();
        values.forEach((field, value) -> {
            if (field.startsWith(prefix)) {
                counts.put(field.substring(prefix.length()), value);
            }
        });
        return counts;
    }

    /** As in a whole sum, a count that one part does not give is not known. */
    private static void addCommon(List<Map<String, Double>> parts, String prefix, Map<String, Double> fields) {
        parts.stream()
                .limit(1)
                .flatMap(first -> first.keySet().stream())
                .filter(field -> field.equals(Fields.TOTAL)
                        || field.startsWith(Fields.CONFIRMED)
                        || field.startsWith(Fields.TESTED))
                .filter(field -> parts.stream().allMatch(part -> part.containsKey(field)))
                .forEach(field -> fields.put(
                        prefix + field,
                        parts.stream()
                                .mapToDouble(part -> requireNonNull(part.get(field)))
                                .sum()));
    }
}
