package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Week;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.EstimateSum;
import io.undercount.schemas.Keys;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Makes one week of a parent of its children's tallies. A child without the week is estimated, and is one of three kinds. A
 * <em>late</em> one is in the nowcast. A <em>silent</em> one is in the complete count. One that has not yet joined, or left
 * long ago, is in neither. The expectation allows for the last two kinds by the week's exposure.
 */
final class SummedWeek {
    /** So many of the newest weeks have no total while their children are coming in, and most of them have not. */
    private static final int FILLING_WEEKS = 2;

    /** A child that has been silent for longer has left. */
    private static final int LONGEST_SILENCE_WEEKS = 52;

    /** A week is only a lower bound if children that are have this share of its total. */
    private static final double MOST_UNSETTLED = 0.2;

    /** A count that some children lack is summed if the others have this share of the total. */
    private static final double MIN_COVERED = 0.95;

    /** A child that has been silent for longer no longer keeps its parent's weeks provisional. */
    static final int LONGEST_WAIT_WEEKS = 8;

    /** Regions' errors are partly shared: a holiday or a full hospital delays many at once. */
    private static final double CORRELATION = 0.25;

    private final ChildSurvey.Plan plan;
    private final SortedMap<String, SumOfChildren.Count> counts;
    private final Tally tally;
    private final int week;
    private final int newest;
    private final double total;
    private final Map<String, Double> values = new LinkedHashMap<>(Map.of(Fields.SUMMED, 1.0));
    private final List<Message> reasons = new ArrayList<>();

    SummedWeek(
            ChildSurvey.Plan plan, SortedMap<String, SumOfChildren.Count> counts, Tally tally, int week, int newest) {
        this.newest = newest;
        this.plan = plan;
        this.counts = counts;
        this.tally = tally;
        this.week = week;
        total = get(ChildWeeks.TOTAL);
    }

    private double get(String name) {
        return tally.get(name, week);
    }

    /** {@code gaps} includes all that hold the week. */
    Week toWeek(WeekBlock block, List<MissingChildren.Group> gaps, IntToDoubleFunction logIndex) {
        if (plan.objection() != null) {
            reasons.add(plan.objection());
        } else {
            sum(
                    gaps.stream()
                            .filter(group -> group.gap.from() <= week && week <= group.gap.to())
                            .toList(),
                    logIndex);
        }
        long time = Observation.UNDATED;
        for (String name : tally.wholes().names()) {
            if (name.startsWith(SumOfChildren.REPORTED_ON) && tally.wholes().get(name, week) > 0) {
                long reported = Duration.ofDays(Long.parseLong(name.substring(SumOfChildren.REPORTED_ON.length())))
                        .toMillis();
                time = time == Observation.UNDATED ? reported : Math.min(time, reported);
            }
        }
        return new Week(
                plan.calendar(),
                "",
                List.of(new Week.Revision(time, time, block.values(values))),
                List.copyOf(reasons));
    }

    private boolean isLate(Gap gap) {
        return gap.isAfterLast() && gap.distance(newest) <= LONGEST_WAIT_WEEKS;
    }

    private void sum(List<MissingChildren.Group> gaps, IntToDoubleFunction logIndex) {
        EstimateSum reported = toCome(ChildWeeks.TO_COME);
        EstimateSum toCome = reported;
        EstimateSum silent = toCome(ChildWeeks.SILENT);
        double absent = get(ChildWeeks.ABSENT) - silent.value();
        int missing = plan.absent();
        for (MissingChildren.Group group : gaps) {
            if (isLate(group.gap)) {
                toCome = group.addTo(toCome, week, logIndex);
            } else if (!group.gap.isBeforeFirst() && group.gap.distance(week) <= LONGEST_SILENCE_WEEKS) {
                silent = group.addTo(silent, week, logIndex);
            } else {
                absent += group.addTo(EstimateSum.ZERO, week, logIndex).value();
            }
            missing += group.size();
        }
        double filledIn = get(ChildWeeks.FILLED_IN) + (toCome.value() - reported.value());
        boolean unsettled = get(ChildWeeks.UNSETTLED) > MOST_UNSETTLED * (total + get(SumOfChildren.REPORTED));
        boolean late = gaps.stream().anyMatch(group -> isLate(group.gap));
        values.put(Fields.CHILDREN_MISSING, (double) missing);
        values.put(Fields.PROVISIONAL, get(ChildWeeks.PROVISIONAL) > 0 || unsettled || late ? 1.0 : 0.0);
        values.put(Fields.LOWER_BOUND, unsettled ? 1 : Double.NaN);
        putNowcast(Fields.NOWCAST, toCome, total, 1);
        if (newest - week < FILLING_WEEKS && filledIn > Coverage.LEAST_FALL * (total + filledIn)) {
            reasons.add(Code.TOO_MUCH_MISSING.with(lacking(gaps, missing)));
            return;
        }
        explainGaps(gaps, missing, filledIn);
        values.put(Fields.TOTAL, total);
        values.put(Fields.FILLED_IN, filledIn > 0 ? filledIn : Double.NaN);
        putCoverage(toCome, silent, filledIn, absent);
        sumCounts();
        if (values.containsKey(Fields.CONFIRMED)) {
            estimateConfirmed(total + filledIn);
        }
    }

    private void explainGaps(List<MissingChildren.Group> gaps, int missing, double filledIn) {
        if (missing > 0 || filledIn > 0) {
            reasons.add((gaps.isEmpty() && filledIn == 0 ? Code.TOTAL_LACKS : Code.TOTAL_LACKS_ESTIMATED)
                    .with(lacking(gaps, missing)));
        }
        if (gaps.stream().anyMatch(group -> group.gap.isAfterLast() && group.gap.distance(week) > LONGEST_WAIT_WEEKS)) {
            reasons.add(Code.CHILD_LONG_GONE.with());
        }
    }

    /** One is added to each count, so that a week without cases has a share too. */
    private void putCoverage(EstimateSum toCome, EstimateSum silent, double filledIn, double absent) {
        double judged = total + toCome.value() + 1;
        values.put(Fields.EXPOSURE, judged / (judged + silent.value() + absent));
        values.put(Fields.COVERAGE, (judged - filledIn) / (judged + silent.value()));
        if (!silent.isZero()) {
            putNowcast(Fields.COMPLETE, toCome.plus(silent), total, 1);
        }
    }

    private EstimateSum toCome(List<String> names) {
        return new EstimateSum(
                get(names.get(0)),
                get(names.get(1)),
                get(names.get(2)),
                get(names.get(1) + SumOfChildren.SQUARED),
                get(names.get(2) + SumOfChildren.SQUARED));
    }

    /** Its low end is not below the count in hand, unless the value is. */
    private void putNowcast(List<String> fields, EstimateSum toCome, double inHand, double scale) {
        if (!toCome.isZero()) {
            Estimate complete = toCome.around(inHand + toCome.value(), CORRELATION);
            values.put(fields.get(0), scale * complete.value());
            values.put(
                    fields.get(1),
                    scale * Math.max(Math.min(inHand, Math.floor(complete.value())), Math.floor(complete.low())));
            values.put(fields.get(2), scale * Math.ceil(complete.high()));
        }
    }

    private Object lacking(List<MissingChildren.Group> gaps, int missing) {
        String first = Stream.concat(
                        Stream.of(plan.firstAbsent()), gaps.stream().map(MissingChildren.Group::firstName))
                .filter(name -> !name.isEmpty())
                .min(Keys.ORDER)
                .orElse(plan.firstWithout());
        return missing == 0
                ? Code.GRANDCHILDREN.with()
                : missing == 1 ? first : Code.CHILD_AND_OTHERS.with(first, missing - 1);
    }

    private void sumCounts() {
        List<String> tooRare = new ArrayList<>();
        counts.forEach((name, count) -> {
            double children = get(count.children());
            if (name.equals(Fields.POPULATION)) {
                // A population holds until a later week gives another, and a zero stands for none.
                values.put(name, children == get(SumOfChildren.REPORTED) ? get(count.sum()) : 0);
            } else if (Fields.isByPositivity(name)) {
                // Children that tested nobody are taken to be like the others.
                double scale = Math.pow(
                        total / Math.max(1, get(count.total())), name.startsWith(Fields.BY_POSITIVITY.get(0)) ? 1 : 2);
                values.put(name, children > 0 ? scale * get(count.sum()) : Double.NaN);
            } else if (children > 0 && get(count.total()) >= MIN_COVERED * total) {
                values.put(name, get(count.sum()));
            } else if (children > 0 && name.startsWith(Fields.CONFIRMED)) {
                values.put(Fields.TOO_RARE + name, 1.0);
                tooRare.add(name);
            }
        });
        if (!tooRare.isEmpty()) {
            reasons.add(Fields.tooRare(tooRare));
        }
    }

    private void estimateConfirmed(double estimatedTotal) {
        SumOfChildren.Count count = requireNonNull(counts.get(Fields.CONFIRMED));
        double scale = get(count.total()) == 0 ? 1 : estimatedTotal / get(count.total());
        values.put(Fields.ESTIMATED_CONFIRMED, Math.rint(scale * get(count.sum())));
        putNowcast(Fields.NOWCAST_CONFIRMED, toCome(ChildWeeks.CONFIRMED_TO_COME), get(count.sum()), scale);
        if (get(count.total()) < total) {
            reasons.add(Code.CONFIRMED_LACKS.with(get(SumOfChildren.REPORTED) - get(count.children())));
        }
    }
}
