package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNullElseGet;

import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.WeekBlocks;
import io.undercount.avro.Measure;
import io.undercount.schemas.Keys;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sums of a region's children for one measure. When a child changes, its old weeks are subtracted and its new ones added.
 * All are summed afresh only when one joins, leaves, or gains or loses a series.
 */
final class Children {
    private final SubjectState state;
    private final Measure measure;
    private final Checkpoints checkpoints;
    private final ChildSurvey survey;
    private final boolean surveyHolds;
    private @Nullable Lookup<byte[]> upgraded;

    static List<String> inputs(Measure measure) {
        return List.of(
                Keys.prefix(ContributionNames.CHILD_OUTLINE),
                Keys.prefix(ContributionNames.WEEKLY_CHILD),
                Keys.prefix(ContributionNames.CHILD_HEAD, measure),
                Keys.prefix(ContributionNames.CHILD_BLOCK, measure));
    }

    Children(SubjectState state, Measure measure) {
        this.state = state;
        this.measure = measure;
        checkpoints = state.checkpoints().in("children", measure);
        Optional<ChildSurvey> last = checkpoints
                .get("survey")
                .filter(in -> inputs(measure).subList(0, 2).stream()
                        .allMatch(prefix -> state.changes()
                                .contributions(prefix)
                                .filter(Map::isEmpty)
                                .isPresent()))
                .map(ChildSurvey::new);
        surveyHolds = last.isPresent();
        survey = last.orElseGet(() -> new ChildSurvey(all(), measure));
        if (!surveyHolds) {
            checkpoints.clear();
        }
        if (survey.needsSizes()) {
            addSizes();
        }
        if (!surveyHolds || survey.needsSizes()) {
            checkpoints.put("survey", survey::packInto);
        }
    }

    private Lookup<byte[]> all() {
        upgraded = requireNonNullElseGet(upgraded, () -> Format2Children.upgraded(state.contributions()));
        return upgraded;
    }

    /** Visits the heads or the blocks that have changed, or {@code afresh} all of them, with the parts of their names. */
    private void forEach(String kind, boolean afresh, BiConsumer<List<String>, Changes.Replacement> visitor) {
        BiConsumer<String, Changes.Replacement> visit = (name, change) -> {
            List<String> parts = Keys.parts(name);
            if (!survey.ignores(parts.get(2))) {
                visitor.accept(parts, change);
            }
        };
        if (afresh) {
            all().scan(Keys.prefix(kind, measure), (name, bytes) -> {
                visit.accept(name, new Changes.Replacement(null, bytes));
                return true;
            });
        } else {
            state.changes()
                    .contributions(Keys.prefix(kind, measure))
                    .orElseThrow()
                    .forEach(visit);
        }
    }

    private void addSizes() {
        Map<String, Map<String, Changes.Replacement>> children = new HashMap<>();
        forEach(
                ContributionNames.CHILD_HEAD,
                !surveyHolds,
                (parts, head) -> children.computeIfAbsent(parts.get(2), child -> new HashMap<>())
                        .put(parts.get(3), head));
        children.forEach((child, heads) -> {
            if (surveyHolds) {
                state.contributions()
                        .under(Keys.prefix(ContributionNames.CHILD_HEAD, measure, child))
                        .forEach((name, same) ->
                                heads.putIfAbsent(Keys.parts(name).get(3), new Changes.Replacement(same, same)));
            }
            ToLongFunction<Function<Changes.Replacement, byte @Nullable []>> largest = side -> heads.values().stream()
                    .mapToLong(head -> ChildWeeks.sizeOf(side.apply(head)))
                    .max()
                    .orElse(0);
            survey.addSize(
                    heads.keySet(),
                    largest.applyAsLong(Changes.Replacement::after) - largest.applyAsLong(Changes.Replacement::before));
        });
    }

    int height() {
        return survey.height();
    }

    /** By age group: for all ages, for the groups, or for both. */
    SortedMap<String, WeekBlocks> sums(boolean allAges, boolean ageGroups) {
        List<ChildSurvey.Plan> plans = survey.plans(allAges, ageGroups);
        boolean afresh = !checkpoints.in("sums").holdFor(plans.toString());
        Map<String, SumOfChildren> sums = new HashMap<>();
        plans.forEach(plan ->
                sums.put(plan.ageGroup(), new SumOfChildren(plan, checkpoints.in("sums", plan.ageGroup()))));
        for (String kind : plans.isEmpty()
                ? List.<String>of()
                : List.of(ContributionNames.CHILD_HEAD, ContributionNames.CHILD_BLOCK)) {
            forEach(
                    kind,
                    afresh,
                    (parts, change) -> Optional.ofNullable(sums.get(parts.get(3)))
                            .ifPresent(sum -> sum.replace(
                                    parts.get(2), ChildWeeks.of(change.before()), ChildWeeks.of(change.after()))));
        }
        SortedMap<String, WeekBlocks> series = new TreeMap<>();
        sums.forEach((group, sum) -> series.put(group, sum.finish()));
        series.values().removeIf(blocks -> blocks.weeks() == 0);
        return series;
    }
}
