package io.undercount.situation.internal;

import io.undercount.avro.Alert;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is decided about a week. The overview, the bulletin and the API only word it.
 *
 * @param missed the whole's, by kind, with the one that the briefing leads with first
 * @param pathogens the whole's confirmed counts, if it has results of its own
 * @param regions the most urgent first
 * @param alerts the active ones that the request covers, in order
 * @param otherAlerts how many more are active
 * @param changes null if what was active a week ago is not known
 */
public record Briefing(
        Selection selection,
        Situation situation,
        Frame frame,
        Total total,
        Map<String, Missed> missed,
        Map<String, RegionStatus> pathogens,
        List<Standing> regions,
        List<Alert> alerts,
        AlertOrder order,
        int otherAlerts,
        @Nullable AlertChanges changes) {
    /** The kind of count that is missed most. */
    public String lead() {
        return missed.keySet().iterator().next();
    }

    /** The region that holds all others, if it has results of its own. */
    public Optional<Standing> whole() {
        return regions.stream().filter(this::isWhole).findFirst();
    }

    public boolean isWhole(Standing region) {
        return total.added() == 0 && region.region().equals(total.region());
    }

    /** The others that still report the same kind of count. */
    public List<Standing> parts() {
        return regions.stream()
                .filter(region -> !isWhole(region)
                        && !region.isBehind()
                        && region.status().weekly() == total.weekly())
                .toList();
    }

    public boolean ofPathogen() {
        return !selection.pathogen().isEmpty();
    }
}
