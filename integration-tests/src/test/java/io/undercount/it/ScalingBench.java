package io.undercount.it;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.internal.engine.Runner;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.SariReport;
import io.undercount.cli.AllSettings;
import io.undercount.epi.stats.Samples;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import java.lang.management.ManagementFactory;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one change costs its subject, without Kafka, as the history and the siblings grow. */
final class ScalingBench {
    private static final int ROUNDS = 5;
    private static final long ROUND_NANOS = 1_000_000_000L;
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final Runner RUNNER =
            new Analysis(new Settings(AllSettings.LIST, Map.of())).methods().runner();

    private ScalingBench() {}

    /** A subject's stores, in memory. */
    private static final class Held {
        private final Subject subject;
        private final SortedMap<String, byte[]> chunks = new TreeMap<>();
        private final SortedMap<String, byte[]> contributions = new TreeMap<>();
        private final SortedMap<String, byte[]> checkpoints = new TreeMap<>();
        private Changes changes = Changes.all();

        Held(Subject.Kind kind, String region) {
            subject = new Subject(kind, region);
        }

        void add(SariReport report) {
            Observation observation = Observations.of(report);
            chunks.compute(observation.chunk(), (name, bytes) -> {
                Chunk chunk = bytes == null ? new Chunk() : Chunk.fromBytes(bytes);
                chunk.add(observation);
                return chunk.toBytes();
            });
            changes.addChunk(observation.chunk());
        }

        void add(List<Contribution> sent) {
            sent.stream()
                    .filter(each -> each.to().kind() == subject.kind())
                    .forEach(each -> changes.addContribution(
                            each.name(), contributions.put(each.name(), each.value()), each.value()));
        }

        /** It leaves all as it was, so that it can be timed again. */
        Findings analyse(Checkpoints next) {
            return RUNNER.run(
                            new SubjectState(
                                    subject,
                                    Lookup.of(chunks).map(Chunk::fromBytes),
                                    Lookup.of(contributions),
                                    changes,
                                    next,
                                    LocalDate.EPOCH),
                            Catalogue.KINDS)
                    .all(Catalogue.KINDS);
        }

        List<Contribution> publish() {
            Checkpoints next = Checkpoints.after(Lookup.of(checkpoints));
            Findings findings = analyse(next);
            next.edits().cleared().forEach(prefix -> checkpoints.keySet().removeIf(key -> key.startsWith(prefix)));
            next.edits().written().forEach((name, value) -> checkpoints.compute(name, (same, old) -> value));
            changes = Changes.none();
            return findings.contributions();
        }
    }

    private static Held town(MixedCountry country, int town) {
        Held held = new Held(Subject.Kind.REGION, "Town " + town);
        country.weeklyHistoryOf(town).forEach(held::add);
        return held;
    }

    /** One kind of subject for some towns, each with one age group's new week waiting. */
    private static List<Held> towns(Subject.Kind kind, int years) {
        MixedCountry country = new MixedCountry(30, 52 * years);
        return IntStream.range(0, country.towns())
                .mapToObj(town -> {
                    Held region = town(country, town);
                    List<Contribution> history = region.publish();
                    region.add(country.next(town));
                    if (kind == Subject.Kind.REGION) {
                        return region;
                    }
                    Held siblings = new Held(Subject.Kind.SIBLINGS, "State");
                    siblings.add(kind == Subject.Kind.OUTLOOK ? history : List.of());
                    Held held = new Held(kind, region.subject.name());
                    held.add(history);
                    held.add(siblings.publish());
                    held.publish();
                    held.add(region.publish());
                    return held;
                })
                .toList();
    }

    /** A parent with one child's new week waiting. Its other children lack that week, which is the harder case. */
    private static List<Held> parent(int children) {
        MixedCountry country = new MixedCountry(children, 156);
        Held parent = new Held(Subject.Kind.REGION, "State");
        Held first = town(country, 0);
        parent.add(first.publish());
        IntStream.range(1, children)
                .parallel()
                .mapToObj(town -> town(country, town).publish())
                .forEachOrdered(parent::add);
        parent.publish();
        first.add(country.next(0));
        parent.add(first.publish());
        return List.of(parent);
    }

    /** The milliseconds and the megabytes of one analysis. */
    private static double[] cost(List<Held> subjects) {
        long bytes = THREADS.getCurrentThreadAllocatedBytes();
        long start = System.nanoTime();
        int runs = 0;
        for (; System.nanoTime() - start < ROUND_NANOS; runs += subjects.size()) {
            subjects.forEach(held -> held.analyse(Checkpoints.after(Lookup.of(held.checkpoints))));
        }
        return new double[] {
            (System.nanoTime() - start) / 1e6 / runs, (THREADS.getCurrentThreadAllocatedBytes() - bytes) / 1e6 / runs
        };
    }

    private static void compare(String name, List<Held> small, List<Held> large, ObjectNode results) {
        double[][] figures = new double[4][ROUNDS];
        for (int round = -ROUNDS; round < ROUNDS; round++) {
            double[] both = DoubleStream.concat(DoubleStream.of(cost(small)), DoubleStream.of(cost(large)))
                    .toArray();
            // The rounds before 0 warm it up.
            for (int i = 0; round >= 0 && i < both.length; i++) {
                figures[i][round] = both[i];
            }
        }
        double[] medians = Stream.of(figures)
                .mapToDouble(all -> Math.rint(1000 * Samples.quantile(all, 0.5)) / 1000)
                .toArray();
        results.put(name + "_ratio", Math.rint(100 * medians[2] / medians[0]) / 100);
        results.putArray(name + "_ms").add(medians[0]).add(medians[2]);
        results.putArray(name + "_mb").add(medians[1]).add(medians[3]);
    }

    static ObjectNode measure() {
        ObjectNode results = Rows.JSON.createObjectNode();
        compare("history", towns(Subject.Kind.REGION, 3), towns(Subject.Kind.REGION, 30), results);
        compare("totals_history", towns(Subject.Kind.TOTALS, 3), towns(Subject.Kind.TOTALS, 30), results);
        compare("outlook_history", towns(Subject.Kind.OUTLOOK, 3), towns(Subject.Kind.OUTLOOK, 30), results);
        compare("siblings", parent(20), parent(5_000), results);
        return results;
    }
}
