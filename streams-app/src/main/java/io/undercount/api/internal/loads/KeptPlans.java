package io.undercount.api.internal.loads;

import static java.util.Objects.requireNonNull;

import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.connectors.internal.plan.KeptPlan;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The plans that senders have confirmed. Each is part of its load's record, so undoing the load forgets it. A plan serves
 * others than its sender only if that may manage all regions.
 */
public final class KeptPlans {
    private static final String OWN_ONLY = "/own";

    private KeptPlans() {}

    /** What a load records as its plan's key. */
    static @Nullable String keyOf(Submission submission, boolean shared) {
        String key = submission.details().planKey();
        return key == null || shared ? key : key + OWN_ONLY;
    }

    /** The newest for each header and file name, with the sender's own first. */
    public static List<KeptPlan> of(Loads loads, @Nullable String sender) {
        return newestFirst(loads, load -> Objects.equals(load.getBy(), sender));
    }

    /** The operator has set up a source, so any shared plan counts as its own. */
    public static List<KeptPlan> forSources(Loads loads) {
        return newestFirst(loads, load -> !requireNonNull(load.getPlanKey()).endsWith(OWN_ONLY));
    }

    private static List<KeptPlan> newestFirst(Loads loads, Predicate<Load> own) {
        Map<List<Object>, KeptPlan> plans = new LinkedHashMap<>();
        loads.all(load -> load.getState() == LoadState.LOADED && load.getPlanKey() != null).stream()
                .filter(load ->
                        own.test(load) || !requireNonNull(load.getPlanKey()).endsWith(OWN_ONLY))
                .sorted(Comparator.comparing(own::test)
                        .thenComparing(Load::getLoadId)
                        .reversed())
                .map(load -> new KeptPlan(
                        requireNonNull(load.getPlanKey()).replace(OWN_ONLY, ""),
                        load.getPlan(),
                        load.getSource(),
                        load.getLoadId(),
                        own.test(load)))
                .forEach(plan ->
                        plans.putIfAbsent(List.of(plan.key(), plan.options(), KeptPlan.stemOf(plan.source())), plan));
        return List.copyOf(plans.values());
    }
}
