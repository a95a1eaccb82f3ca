package io.undercount.api.internal.loads;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpStatus;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Subject;
import io.undercount.api.Problem;
import io.undercount.api.access.Caller;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.topology.ServiceException;
import io.undercount.topology.internal.ErasureLog;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.store.LoadChains;
import io.undercount.topology.internal.store.StoredReports;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes a region's reports, or a worker's case, from the stores. The results that rested on them follow. */
public final class Erasure {
    private static final Logger LOG = LoggerFactory.getLogger(Erasure.class);

    private final Loads loads;
    private final LoadAmendments amendments;

    private final ErasureLog log;
    private final StoredReports stored;
    private final Methods methods;

    /** What was erased: the names that had reports, workers' cases, and the origins that had travel to the region. */
    public record Erased(List<String> regions, int cases, int origins) {}

    public Erasure(Loads loads, LoadAmendments amendments, ErasureLog log, StoredReports stored, Methods methods) {
        this.loads = loads;
        this.amendments = amendments;

        this.log = log;
        this.stored = stored;
        this.methods = methods;
    }

    public Erased ofCase(String id, Caller caller) {
        Subject subject = new Subject(Subject.Kind.CASE, Names.of(id));
        if (!caller.mayFeedCase(subject.name())) {
            throw outside(caller);
        }
        loads.awaitStored();
        if (!hasReports(subject)) {
            throw new Problem(HttpStatus.NOT_FOUND, "there is no such case");
        }
        if (!regionsOfCase(subject.key()).allMatch(region -> region.isEmpty() || caller.mayFeed(region))) {
            throw outside(caller);
        }
        return erase(subject, List.of(subject.key()), new Erased(List.of(), 1, 0), caller);
    }

    /** An alias goes alone, and a region with all its aliases. */
    public Erased ofRegion(String given, Caller caller) {
        List<String> all = methods.namesOf(Names.of(given));
        List<String> names = all.get(0).equals(Names.of(given)) ? all : List.of(Names.of(given));
        if (!names.stream().allMatch(caller::mayFeed)) {
            throw outside(caller);
        }
        loads.awaitStored();
        // Nobody must believe a region gone that is still published, nor lose a place that they did not name.
        List<String> merged = methods.mergedInto(all.get(0)).stream()
                .filter(place -> names.size() == all.size()
                        && methods.namesOf(place).stream().map(Subject::region).anyMatch(this::hasReports))
                .toList();
        if (!merged.isEmpty()) {
            throw new Problem(
                    HttpStatus.BAD_REQUEST,
                    "the results of " + given + " also rest on " + String.join(" and ", merged)
                            + "; erase the merged places first, or remove their region.merge");
        }
        List<String> regions =
                names.stream().filter(name -> hasReports(Subject.region(name))).toList();
        Set<String> cases = casesIn(names);
        Set<String> travel = travelTo(names, caller);
        List<String> prefixes = Stream.of(
                        regions.stream().map(name -> Subject.region(name).key()).toList(), cases, travel)
                .<String>flatMap(Collection::stream)
                .toList();
        if (prefixes.isEmpty()) {
            throw new Problem(
                    HttpStatus.NOT_FOUND,
                    "there are no reports of " + given + "; a parent's results go once no region names it");
        }
        names.forEach(amendments::forget);
        return erase(Subject.region(names.get(0)), prefixes, new Erased(regions, cases.size(), travel.size()), caller);
    }

    /** Those of regions and cases that a caller may erase, oldest first. The travel to a region goes with it. */
    public List<Map<String, String>> all(Caller caller) {
        return log.all().values().stream()
                .sorted(Comparator.comparing(ErasureLog.Entry::at))
                .filter(entry -> Subject.of(entry.prefix()).key().equals(entry.prefix()))
                .flatMap(entry -> {
                    Subject subject = Subject.of(entry.prefix());
                    boolean isCase = subject.kind() == Subject.Kind.CASE;
                    return (isCase ? caller.mayFeedCase(subject.name()) : caller.mayFeed(subject.name()))
                            ? Stream.of(Map.of(
                                    isCase ? "case_id" : "region",
                                    subject.name(),
                                    "at",
                                    entry.at().toString(),
                                    "by",
                                    entry.by()))
                            : Stream.empty();
                })
                .toList();
    }

    private Erased erase(Subject asked, List<String> prefixes, Erased erased, Caller caller) {
        log.add(asked, prefixes, caller.readableName());

        LOG.warn(
                "Erasing the reports of {} regions and {} cases, as {} asked",
                erased.regions().size(),
                erased.cases(),
                requireNonNullElse(Loads.nameOf(caller), "a caller"));
        try {
            // Read again in a replay, the request would also erase what has been reported since.
            log.truncate(List.of(Wiring.BARRIERS), loads::awaitStored);
        } catch (ServiceException e) {
            LOG.warn("The request to erase stays in Kafka for an hour: {}", e.getMessage());
        }
        return erased;
    }

    private boolean hasReports(Subject subject) {
        Set<String> chunks = new HashSet<>();
        stored.forEachChunk(subject.key(), chunks::add);
        return !chunks.isEmpty();
    }

    /** Those that it has ever been reported in. */
    private Stream<String> regionsOfCase(String subject) {
        Set<String> chunks = new HashSet<>();
        stored.forEachChunk(subject, chunks::add);
        ReportValues<?> values = ReportValues.of(Subject.of(subject), "");
        return chunks.stream()
                .flatMap(chunk -> Stream.concat(
                        Stream.of(stored.direct(chunk)),
                        stored.chains(List.of()).runs(chunk).stream().map(LoadChains.Run::reports)))
                .flatMap(reports -> values.all(reports).stream())
                .map(value -> String.valueOf(value.fields().getOrDefault("region", "")));
    }

    /** A case that has moved away counts in its new region, and stays. */
    private Set<String> casesIn(List<String> names) {
        Set<String> cases = new TreeSet<>();
        stored.forEachChunk(Subject.Kind.CASE + "/", chunk -> {
            Subject subject = Subject.of(chunk);
            boolean elsewhere = ReportValues.of(subject, "").standing(stored.unpacked(chunk)).values().stream()
                    .anyMatch(fields ->
                            fields.containsKey("region") && !names.contains(String.valueOf(fields.get("region"))));
            if (!elsewhere && regionsOfCase(subject.key()).anyMatch(names::contains)) {
                cases.add(subject.key());
            }
        });
        return cases;
    }

    private Set<String> travelTo(List<String> names, Caller caller) {
        Set<String> prefixes = new TreeSet<>();
        stored.forEachChunk(Subject.Kind.REGION + "/", chunk -> {
            List<String> parts = Keys.parts(chunk);
            if (parts.get(2).equals(Feed.TRAVEL.toString())
                    && names.contains(parts.get(3))
                    && !names.contains(parts.get(1))
                    && caller.mayFeed(parts.get(1))) {
                prefixes.add(Subject.of(chunk).key() + Keys.prefix(Feed.TRAVEL, parts.get(3)));
            }
        });
        return prefixes;
    }

    /** Kafka can drop only the start of a topic, so this drops every region's input records that the stores have. */
    public void truncateInputs() {
        amendments.endChains();
        log.truncate(Wiring.INPUTS, loads::awaitStored);
    }

    private static Problem outside(Caller caller) {
        return new Problem(HttpStatus.FORBIDDEN, "that lies outside the regions of " + caller.readableName());
    }
}
