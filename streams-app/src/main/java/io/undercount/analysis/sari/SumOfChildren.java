package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.Measure;
import io.undercount.epi.nowcast.internal.MissingRegions;
import io.undercount.epi.nowcast.internal.SumOfEstimates;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One series of a parent. Its children are added one at a time, so that thousands need not be held at once. */
final class SumOfChildren {
    /** A week of which more would have to be estimated has no total, and is not judged. */
    private static final double MOST_FILLED_IN = 0.25;

    /** A count that some children lack is summed if the others have this share of the total. */
    private static final double LEAST_COVERED = 0.95;

    /** A child that has been silent for longer no longer keeps its parent's weeks provisional. */
    private static final int LONGEST_WAIT_WEEKS = 8;

    /** Children that do not agree on their pathogens must not exhaust the memory. */
    private static final int MOST_COUNTS = 200;

    private final int first;
    private final Week[] weeks;
    private final MissingRegions missing;
    private final SortedMap<String, Count> counts = new TreeMap<>();

    private static final class Week {
        private final SumOfEstimates toCome = new SumOfEstimates();
        private final SumOfEstimates confirmedToCome = new SumOfEstimates();
        private double total;
        private double filledIn;
        private double reportedOn = Double.NaN;
        private int reported;
        private int missing;
        private String firstMissing = "";
        private boolean provisional;
        private boolean longGone;
    }

    /** In each week: the sum of a count, how many children have it, and their total. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Count(double[] sum, int[] children, double[] total) {}

    /** From the first numbered week of any child to the last. */
    SumOfChildren(int first, int last) {
        this.first = first;
        weeks = new Week[last - first + 1];
        Arrays.setAll(weeks, week -> new Week());
        missing = new MissingRegions(weeks.length);
    }

    void add(ChildWeeks child) {
        missing.learn(complete(child));
        double[] totals = child.column(ChildWeeks.Column.TOTAL);
        int[] known = IntStream.range(0, child.length())
                .filter(i -> !Double.isNaN(totals[i]))
                .toArray();
        int offset = child.first() - first;
        for (int i : known) {
            add(weeks[offset + i], column -> child.column(column)[i]);
        }
        child.counts().forEach((name, values) -> {
            Count count = counts.computeIfAbsent(
                    name,
                    unused -> counts.size() == MOST_COUNTS
                            ? null
                            : new Count(new double[weeks.length], new int[weeks.length], new double[weeks.length]));
            for (int i : known) {
                if (count != null && !Double.isNaN(values[i])) {
                    count.sum()[offset + i] += values[i];
                    count.children()[offset + i]++;
                    count.total()[offset + i] += totals[i];
                }
            }
        });
    }

    private static void add(Week week, ToDoubleFunction<ChildWeeks.Column> child) {
        week.reported++;
        week.total += child.applyAsDouble(ChildWeeks.Column.TOTAL);
        week.filledIn += child.applyAsDouble(ChildWeeks.Column.FILLED_IN);
        week.provisional |= child.applyAsDouble(ChildWeeks.Column.PROVISIONAL) > 0;
        double reportedOn = child.applyAsDouble(ChildWeeks.Column.REPORTED_ON);
        week.reportedOn = Double.isNaN(week.reportedOn) || reportedOn < week.reportedOn ? reportedOn : week.reportedOn;
        week.toCome.add(
                child.applyAsDouble(ChildWeeks.Column.TO_COME),
                child.applyAsDouble(ChildWeeks.Column.BELOW),
                child.applyAsDouble(ChildWeeks.Column.ABOVE));
        week.confirmedToCome.add(
                child.applyAsDouble(ChildWeeks.Column.CONFIRMED_TO_COME),
                child.applyAsDouble(ChildWeeks.Column.CONFIRMED_BELOW),
                child.applyAsDouble(ChildWeeks.Column.CONFIRMED_ABOVE));
    }

    private double[] complete(@Nullable ChildWeeks child) {
        double[] complete = Samples.unknown(weeks.length);
        if (child != null) {
            Arrays.setAll(complete, week -> child.complete(first + week));
        }
        return complete;
    }

    /** Once all have been added. The child is null if it lacks this series. */
    void fillIn(String name, @Nullable ChildWeeks child) {
        missing.fill(complete(child), (index, count, weeksSinceLast) -> {
            Week week = weeks[index];
            week.firstMissing = week.missing++ == 0 ? name : week.firstMissing;
            week.filledIn += count.value();
            week.toCome.add(count.value(), count.value() - count.low(), count.high() - count.value());
            week.longGone |= weeksSinceLast > LONGEST_WAIT_WEEKS;
            week.provisional |= weeksSinceLast > 0 && weeksSinceLast <= LONGEST_WAIT_WEEKS;
        });
    }

    /** With an {@code objection}, its weeks have no counts, and say why. Empty if no child has a total. */
    Optional<WeeklySeries> series(
            String region,
            Measure measure,
            @Nullable String ageGroup,
            WeekCalendar calendar,
            @Nullable String objection) {
        List<Period<WeeklyCount>> periods = new ArrayList<>();
        Map<Integer, SummedWeek> summed = new HashMap<>();
        for (int index = 0; index < weeks.length; index++) {
            Week week = weeks[index];
            if (week.reported > 0) {
                EpiWeek label = ChildWeeks.week(first + index, calendar);
                int number = 100 * label.year() + label.week();
                SummedWeek sum = objection == null ? summed(index) : SummedWeek.notSummed(objection);
                WeeklyCount count =
                        Double.isNaN(sum.total()) ? new WeeklyCount(null, null, calendar, "") : count(index, calendar);
                long time = Double.isNaN(week.reportedOn)
                        ? Filing.UNDATED
                        : Duration.ofDays((long) week.reportedOn).toMillis();
                periods.add(new Period<>(number, List.of(new Period.Version<>(count, time, time))));
                summed.put(number, sum);
            }
        }
        return periods.isEmpty()
                ? Optional.empty()
                : Optional.of(new WeeklySeries(region, measure, ageGroup, periods, summed));
    }

    private boolean isKnown(String name, int index) {
        Count count = counts.get(name);
        return count != null
                && count.children()[index] > 0
                && (name.equals(WeeklyCount.POPULATION)
                        ? count.children()[index] == weeks[index].reported
                        : count.total()[index] >= LEAST_COVERED * weeks[index].total);
    }

    private WeeklyCount count(int index, WeekCalendar calendar) {
        SortedMap<String, Long> details = new TreeMap<>();
        counts.forEach((name, count) -> {
            // A population holds until a later week gives another, and a zero stands for none.
            if (isKnown(name, index) || name.equals(WeeklyCount.POPULATION)) {
                details.put(name, isKnown(name, index) ? Math.round(count.sum()[index]) : 0);
            }
        });
        Long confirmed = details.remove(ChildWeeks.CONFIRMED);
        return new WeeklyCount(Math.round(weeks[index].total), confirmed, calendar, "", details);
    }

    private SummedWeek summed(int index) {
        Week week = weeks[index];
        Estimate nowcast = week.toCome.isZero() ? null : week.toCome.plus(week.total);
        double total = week.total + week.filledIn;
        String lacks = week.missing == 0
                ? "some of its children's own children"
                : week.missing == 1
                        ? week.firstMissing
                        : week.firstMissing + " and " + Figures.words(week.missing - 1) + " more";
        if (week.filledIn > MOST_FILLED_IN * total) {
            return new SummedWeek(
                    Double.NaN,
                    Double.NaN,
                    nowcast,
                    null,
                    week.provisional,
                    week.missing,
                    "too much is missing for a total: it lacks " + lacks,
                    List.of());
        }
        List<String> reasons = new ArrayList<>();
        if (week.missing > 0 || week.filledIn > 0) {
            reasons.add("the total lacks " + lacks
                    + (nowcast == null ? "" : ", which the nowcast and the excess allow for"));
        }
        if (week.longGone) {
            reasons.add("if a region has been renamed or split, join its names with region.merge");
        }
        List<String> tooRare = tooRare(index);
        if (!tooRare.isEmpty()) {
            reasons.add(tooRareInWords(tooRare));
        }
        double confirmed = Double.NaN;
        Estimate nowcastConfirmed = null;
        if (isKnown(ChildWeeks.CONFIRMED, index)) {
            Count count = requireNonNull(counts.get(ChildWeeks.CONFIRMED));
            double scale = count.total()[index] == 0 ? 1 : total / count.total()[index];
            confirmed = Math.rint(scale * count.sum()[index]);
            nowcastConfirmed =
                    week.confirmedToCome.isZero() ? null : scaled(week.confirmedToCome.plus(count.sum()[index]), scale);
            if (count.total()[index] < week.total) {
                reasons.add("confirmed lacks " + Figures.words(week.reported - count.children()[index])
                        + " of the children");
            }
        }
        return new SummedWeek(
                Math.rint(total),
                confirmed,
                nowcast,
                nowcastConfirmed,
                week.provisional,
                week.missing,
                reasons.isEmpty() ? null : String.join("; ", reasons),
                tooRare);
    }

    private List<String> tooRare(int index) {
        List<String> names = new ArrayList<>(0);
        counts.forEach((name, count) -> {
            if (name.startsWith(ChildWeeks.CONFIRMED) && count.children()[index] > 0 && !isKnown(name, index)) {
                names.add(
                        name.equals(ChildWeeks.CONFIRMED)
                                ? "the confirmed count"
                                : name.substring(WeeklyCount.CONFIRMED_OF.length()));
            }
        });
        return names;
    }

    static String tooRareInWords(List<String> counts) {
        return "too few of its regions report " + Words.list(counts) + " for a sum";
    }

    private static Estimate scaled(Estimate count, double factor) {
        return new Estimate(factor * count.value(), factor * count.low(), factor * count.high());
    }
}
