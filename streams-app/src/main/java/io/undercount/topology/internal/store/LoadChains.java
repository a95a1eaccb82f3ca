package io.undercount.topology.internal.store;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.undercount.analysis.ledger.Chunk;
import io.undercount.avro.Load;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Who reported what, where loads repeat one another. A load that has a base stores only the periods in which it differs
 * from that, and repeats the rest with its own date. That holds whether or not the base is in force.
 */
public final class LoadChains {
    private final KeyValues store;
    private final Map<String, Link> links = new HashMap<>();

    /** For each load, the chains that go through it. There are several only if two loads took one base at once. */
    private final Map<String, List<List<Link>>> chains = new HashMap<>();

    /** One load. Its base is empty if it has none, and its date is the latest time of its reports. */
    public record Link(String load, String base, long date) {
        public static Link of(Load load) {
            Instant latest = load.getLatestReportedAt() == null ? load.getDatedAt() : load.getLatestReportedAt();
            return new Link(
                    load.getLoadId(),
                    requireNonNullElse(load.getRepeats(), ""),
                    latest == null ? 0 : latest.toEpochMilli());
        }
    }

    /** Reports that the first of some loads sent, and that the others repeated. */
    public record Run(Chunk reports, List<Link> loads) {
        /** As one of those loads has them. */
        public Chunk in(Link load) {
            return reports.redated(loads.get(0).date(), load.date());
        }

        /** As some of them have them together. A chunk keeps only the first and the last time of a value. */
        public Chunk inAll(Predicate<Link> wanted) {
            LongSummaryStatistics dates =
                    loads.stream().filter(wanted).mapToLong(Link::date).summaryStatistics();
            if (dates.getCount() == 0) {
                return new Chunk();
            }
            Chunk all = reports.redated(loads.get(0).date(), dates.getMin());
            all.addAll(reports.redated(loads.get(0).date(), dates.getMax()));
            return all;
        }
    }

    LoadChains(KeyValues store, Collection<Link> all) {
        this.store = store;
        all.forEach(link -> links.put(link.load(), link));
        Set<String> bases = all.stream().map(Link::base).collect(Collectors.toSet());
        for (Link tip : all) {
            if (!bases.contains(tip.load())) {
                List<Link> chain = chainTo(tip.load());
                chain.forEach(link -> chains.computeIfAbsent(link.load(), load -> new ArrayList<>())
                        .add(chain));
            }
        }
    }

    /** From the load that was sent whole. */
    public List<Link> chainTo(String load) {
        Map<String, Link> chain = new LinkedHashMap<>();
        // Anyone who may write to Kafka can make two records name each other.
        for (Link link = links.get(load); link != null && chain.putIfAbsent(link.load(), link) == null; ) {
            link = links.get(link.base());
        }
        List<Link> ordered = new ArrayList<>(chain.isEmpty() ? List.of(new Link(load, "", 0)) : chain.values());
        Collections.reverse(ordered);
        return ordered;
    }

    /** The last load of each chain that has reports of a chunk. */
    public Set<String> tipsOf(String chunk) {
        return chainsOf(sendersOf(chunk)).stream()
                .map(chain -> chain.get(chain.size() - 1).load())
                .collect(Collectors.toSet());
    }

    /** The keys of the chunks that a load has reports of, sent or repeated. */
    public NavigableSet<String> chunksOf(String load) {
        NavigableSet<String> chunks = new TreeSet<>();
        for (Link link : chainTo(load)) {
            String prefix = LoadStore.reportsKey(link.load(), "");
            store.keys(prefix).forEach(key -> chunks.add(key.substring(prefix.length())));
        }
        return chunks;
    }

    /** All that a load reports of a chunk. */
    public Chunk reportsOf(String load, String chunk) {
        List<Link> chain = chainTo(load);
        Link last = chain.get(chain.size() - 1);
        Chunk all = new Chunk();
        runs(chunk, sendersOf(chunk), chain).stream()
                .filter(run -> run.loads().get(run.loads().size() - 1).equals(last))
                .forEach(run -> all.addAll(run.in(last)));
        return all;
    }

    /** All that loads have reported of a chunk, in force or not. */
    public List<Run> runs(String chunk) {
        Set<String> senders = sendersOf(chunk);
        return chainsOf(senders).stream()
                .flatMap(chain -> runs(chunk, senders, chain).stream())
                .toList();
    }

    private List<Run> runs(String chunk, Set<String> senders, List<Link> chain) {
        List<Run> runs = new ArrayList<>();
        Map<Integer, Integer> nextSender = new HashMap<>();
        for (int i = chain.size() - 1; i >= 0; i--) {
            int start = i;
            if (senders.contains(chain.get(start).load())) {
                Map<Integer, Integer> ends = new HashMap<>();
                ReportStore.chunk(store, LoadStore.reportsKey(chain.get(start).load(), chunk))
                        .groupedBy(period -> ends.computeIfAbsent(
                                period, unused -> requireNonNullElse(nextSender.put(period, start), chain.size())))
                        .forEach((end, reports) -> runs.add(new Run(reports, chain.subList(start, end))));
            }
        }
        return runs;
    }

    private Collection<List<Link>> chainsOf(Set<String> senders) {
        Map<String, List<Link>> byTip = new TreeMap<>();
        for (String sender : senders) {
            for (List<Link> chain : requireNonNullElseGet(chains.get(sender), () -> List.of(chainTo(sender)))) {
                byTip.put(chain.get(chain.size() - 1).load(), chain);
            }
        }
        return byTip.values();
    }

    private Set<String> sendersOf(String chunk) {
        String prefix = LoadStore.sourceKey(chunk, "");
        return store.keys(prefix).stream()
                .map(key -> key.substring(prefix.length()))
                .filter(load -> !load.isEmpty())
                .collect(Collectors.toSet());
    }
}
