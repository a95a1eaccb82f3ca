package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.avro.Measure;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The weekly series of one measure that a region's children have passed to it, and what it passes to its own parent. */
final class Children {
    private static final String PASSED_ON = SeriesContribution.WEEKLY_CHILD;

    /** Regions that name each other as parents grow in height until they pass this, and are then not summed. */
    private static final int MOST_LEVELS = 10;

    /** An age group is summed if the children that have it hold this share of all ages' count. */
    private static final double LEAST_COVERED = 0.95;

    /** Stands for all ages among the labels of age groups. */
    private static final String ALL_AGES = "";

    private final String region;
    private final Measure measure;

    /** As they were packed, which takes a fraction of the memory. */
    private final SortedMap<String, byte[]> packed = new TreeMap<>();

    /** The children that have only the other measure. */
    private final SortedSet<String> without = new TreeSet<>();

    private int height;

    /** What the children that have one of the series come to. */
    private static final class Survey {
        private final IntSummaryStatistics weeks = new IntSummaryStatistics();
        private final SortedMap<WeekCalendar, String> calendars = new TreeMap<>();
        private double size;
    }

    Children(Dossier dossier, Measure measure) {
        region = dossier.subject().name();
        this.measure = measure;
        String prefix = Keys.prefix(PASSED_ON, measure);
        dossier.contributed(prefix).forEach((name, bytes) -> {
            int below = Unpacker.versioned(bytes).integer();
            height = Math.min(MOST_LEVELS, Math.max(height, below + 1));
            if (below < MOST_LEVELS) {
                packed.put(name.substring(prefix.length()), bytes);
            }
        });
        String other = Keys.prefix(PASSED_ON, measure == Measure.cases ? Measure.deaths : Measure.cases);
        dossier.contributed(other).keySet().stream()
                .filter(name -> !dossier.contributions().containsKey(prefix + name.substring(other.length())))
                .forEach(name -> without.add(name.substring(other.length())));
    }

    Contribution toParent(Subject parent, List<ChildWeeks> series) {
        Packer out = Packer.versioned().number(height);
        series.forEach(one -> one.packInto(out));
        return new Contribution(parent, Keys.prefix(PASSED_ON, measure) + region, out.toBytes());
    }

    private void forEach(BiConsumer<String, Map<String, ChildWeeks>> visitor) {
        packed.forEach((name, bytes) -> {
            Unpacker in = Unpacker.versioned(bytes);
            in.integer();
            Map<String, ChildWeeks> series = new HashMap<>();
            while (in.hasMore()) {
                ChildWeeks one = ChildWeeks.unpack(in);
                series.put(requireNonNullElse(one.ageGroup(), ALL_AGES), one);
            }
            visitor.accept(name, series);
        });
    }

    /** The sums for all ages, for the age groups, or for both. */
    List<WeeklySeries> sums(boolean allAges, boolean ageGroups) {
        if (packed.isEmpty() || !(allAges || ageGroups)) {
            return List.of();
        }
        DoubleAdder size = new DoubleAdder();
        SortedMap<String, Survey> surveys = survey(size);
        SortedMap<String, SumOfChildren> sums = new TreeMap<>();
        surveys.entrySet().stream()
                .filter(group -> group.getKey().equals(ALL_AGES) ? allAges : ageGroups)
                .sorted(Comparator.comparingDouble(group -> -group.getValue().size))
                .limit(WeeklyFeed.MOST_AGE_GROUPS + 1L)
                .forEach(group -> sums.put(
                        group.getKey(),
                        new SumOfChildren(
                                group.getValue().weeks.getMin(),
                                group.getValue().weeks.getMax())));
        if (!sums.isEmpty()) {
            forEach((name, series) -> sums.forEach(
                    (group, sum) -> Optional.ofNullable(series.get(group)).ifPresent(sum::add)));
            forEach((name, series) -> sums.forEach((group, sum) -> sum.fillIn(name, series.get(group))));
            without.forEach(name -> sums.values().forEach(sum -> sum.fillIn(name, null)));
        }
        List<WeeklySeries> all = new ArrayList<>();
        sums.forEach((group, sum) -> {
            Survey survey = requireNonNull(surveys.get(group));
            sum.series(
                            region,
                            measure,
                            group.equals(ALL_AGES) ? null : group,
                            survey.calendars.firstKey(),
                            objection(survey, size.sum()))
                    .ifPresent(all::add);
        });
        return all;
    }

    private SortedMap<String, Survey> survey(DoubleAdder sizes) {
        SortedMap<String, Survey> surveys = new TreeMap<>();
        forEach((name, series) -> {
            double size = series.values().stream()
                    .mapToDouble(one -> Samples.sum(one.column(ChildWeeks.Column.TOTAL)))
                    .max()
                    .orElse(0);
            series.forEach((group, one) -> {
                if (Samples.known(one.column(ChildWeeks.Column.TOTAL)).length > 0) {
                    Survey survey = surveys.computeIfAbsent(group, unused -> new Survey());
                    survey.weeks.accept(one.first());
                    survey.weeks.accept(one.first() + one.length() - 1);
                    survey.calendars.putIfAbsent(one.calendar(), name);
                    survey.size += size;
                }
            });
            sizes.add(size);
        });
        return surveys;
    }

    private static @Nullable String objection(Survey survey, double size) {
        if (survey.calendars.size() > 1) {
            return "the children are not summed, as %s has epi weeks and %s has iso weeks"
                    .formatted(survey.calendars.get(WeekCalendar.EPI), survey.calendars.get(WeekCalendar.ISO));
        }
        return survey.size < LEAST_COVERED * size
                ? "the children are not summed, as not all of them have a total for these ages"
                : null;
    }
}
