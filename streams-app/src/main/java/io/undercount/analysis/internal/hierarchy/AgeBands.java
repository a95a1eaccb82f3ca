package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.schemas.internal.AgeRange;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The age groups of one series, and whether some of them can stand for all ages. */
final class AgeBands {
    private final Map<String, Optional<AgeRange>> ranges = new TreeMap<>();
    private final Map<Set<String>, Optional<Message>> objections = new HashMap<>();

    AgeBands(Collection<String> labels) {
        labels.forEach(label -> ranges.put(label, AgeRange.of(label)));
    }

    /** A label that is neither ages nor a known word for all may still be a row of totals. */
    List<String> possibleTotals() {
        return ranges.keySet().stream()
                .filter(label ->
                        ranges.size() > 2 && requireNonNull(ranges.get(label)).isEmpty())
                .toList();
    }

    /** What a reader must know of their sum, if they leave out some ages. */
    Optional<Message> caveat() {
        List<Message> gaps = AgeRange.gaps(ranges.keySet()).stream()
                .map(gap -> Double.isInfinite(gap.end())
                        ? Code.AGES_FROM.with((int) gap.from())
                        : Code.AGES_BETWEEN.with((int) gap.from(), (int) gap.to()))
                .toList();
        return gaps.isEmpty() ? Optional.empty() : Optional.of(Code.AGES_LEFT_OUT.with(gaps));
    }

    /** Why the groups that a week has are not all ages. */
    Optional<Message> objectionTo(Set<String> present) {
        return objections.computeIfAbsent(present, this::objection);
    }

    private Optional<Message> objection(Set<String> present) {
        List<Map.Entry<String, AgeRange>> ages = present.stream()
                .flatMap(group -> requireNonNull(ranges.get(group)).map(range -> Map.entry(group, range)).stream())
                .sorted(Comparator.comparingDouble(age -> age.getValue().from()))
                .toList();
        for (int i = 1; i < ages.size(); i++) {
            if (ages.get(i).getValue().overlaps(ages.get(i - 1).getValue())) {
                return Optional.of(Code.AGES_OVERLAP.with(
                        ages.get(i - 1).getKey(), ages.get(i).getKey()));
            }
        }
        List<String> lacking = lacking(present);
        return lacking.isEmpty() ? Optional.empty() : Optional.of(Code.AGES_LACK_A_TOTAL.with(lacking));
    }

    /** After a change of bands, the new ones stand for the old. */
    List<String> lacking(Set<String> present) {
        List<AgeRange> covered = present.stream()
                .flatMap(group -> requireNonNull(ranges.get(group)).stream())
                .sorted(Comparator.comparingDouble(AgeRange::from))
                .toList();
        return ranges.entrySet().stream()
                .filter(group -> !present.contains(group.getKey())
                        && group.getValue()
                                .filter(range -> range.isCoveredBy(covered))
                                .isEmpty())
                .map(Map.Entry::getKey)
                .toList();
    }
}
