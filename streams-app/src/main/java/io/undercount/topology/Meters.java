package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.undercount.schemas.Feed;
import io.undercount.topology.internal.StageMetrics;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.kafka.streams.KafkaStreams;

/** Our own metrics. No label depends on the data, so their number does not grow with the regions. */
public final class Meters {
    private final MeterRegistry registry;
    private final Map<Feed, Counter> taken = new EnumMap<>(Feed.class);
    private final Map<Feed, Counter> rejected = new EnumMap<>(Feed.class);
    private final AtomicLong waiting = new AtomicLong();
    private volatile long progressAt = System.nanoTime();
    private volatile long lastTurn = System.nanoTime();
    private final Counter failures;
    private final Timer toResult;
    private final Timer toAlert;
    private final Timer turns;

    public Meters(MeterRegistry registry) {
        this.registry = registry;
        for (Feed feed : Feed.values()) {
            taken.put(
                    feed,
                    Counter.builder("undercount.reports.taken")
                            .description("Reports that passed the checks")
                            .tag("feed", feed.toString())
                            .register(registry));
            rejected.put(
                    feed,
                    Counter.builder("undercount.reports.rejected")
                            .description("Records and rows that were set aside")
                            .tag("feed", feed.toString())
                            .register(registry));
        }
        Gauge.builder("undercount.series.waiting", waiting::get)
                .description("Regions, cases and feeds that await analysis here")
                .register(registry);
        new io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics().bindTo(registry);
        new io.micrometer.core.instrument.binder.system.ProcessorMetrics().bindTo(registry);
        failures = Counter.builder("undercount.analysis.failures")
                .description("Analyses that tripped a fault, and left their results as they were")
                .register(registry);
        toResult = latency("undercount.report.to.result", "From a report's arrival to the end of its analysis");
        toAlert = latency("undercount.report.to.alert", "From a report's arrival to an alert that it caused");
        turns = latency("undercount.turn", "A turn of analysis, for which its thread takes in no report");
        // So that the series exists, and a rule on it can be checked, before any webhook does.
        webhookFailures("");
        watchWebhook("", () -> 0, () -> 0);
    }

    private Timer latency(String name, String description) {
        Duration[] buckets = LongStream.of(50, 100, 250, 500, 1_000, 2_500, 10_000, 30_000, 120_000)
                .mapToObj(Duration::ofMillis)
                .toArray(Duration[]::new);
        return Timer.builder(name)
                .description(description)
                .serviceLevelObjectives(buckets)
                .register(registry);
    }

    void watchAge(Feed feed, Supplier<Number> seconds) {
        Gauge.builder("undercount.feed.age", seconds)
                .description("Since Kafka last took a record of the feed")
                .baseUnit("seconds")
                .tag("feed", feed.toString())
                .register(registry);
    }

    public void countRejected(Feed feed) {
        requireNonNull(rejected.get(feed)).increment();
    }

    long secondsWithoutProgress() {
        return waiting.get() == 0 ? 0 : TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - progressAt);
    }

    /** By {@link System#nanoTime}. */
    long lastTurn() {
        return lastTurn;
    }

    StageMetrics ofStages() {
        return new StageMetrics() {
            @Override
            public void countTaken(Feed feed) {
                requireNonNull(taken.get(feed)).increment();
            }

            @Override
            public void countRejected(Feed feed) {
                Meters.this.countRejected(feed);
            }

            @Override
            public void countFailure() {
                failures.increment();
            }

            @Override
            public void addWaiting(int change) {
                if (waiting.getAndAdd(change) == 0 || change < 0) {
                    progressAt = System.nanoTime();
                }
            }

            @Override
            public void timeAnalysis(long millis, boolean alerted) {
                toResult.record(millis, TimeUnit.MILLISECONDS);
                if (alerted) {
                    toAlert.record(millis, TimeUnit.MILLISECONDS);
                }
            }

            @Override
            public void timeTurn(long nanos) {
                turns.record(nanos, TimeUnit.NANOSECONDS);
                lastTurn = System.nanoTime();
            }
        };
    }

    public Counter webhookFailures(String webhook) {
        return Counter.builder("undercount.webhook.failures")
                .description("Calls that were not taken")
                .tag("webhook", webhook)
                .register(registry);
    }

    public Meters watchingDisk(Path folder) {
        File disk = folder.toFile();
        Gauge.builder("undercount.disk.used", () -> 100 - 100.0 * disk.getUsableSpace() / disk.getTotalSpace())
                .description("Of the disk that has the data folder")
                .baseUnit("percent")
                .register(registry);
        return this;
    }

    public void watchWebhook(String webhook, Supplier<Number> blockedSeconds, Supplier<Number> setAside) {
        Gauge.builder("undercount.webhook.blocked", blockedSeconds)
                .description("Since the first refusal of the message that waits")
                .baseUnit("seconds")
                .tag("webhook", webhook)
                .register(registry);
        Gauge.builder("undercount.webhook.set.aside", setAside)
                .description("Messages that were given up since the start")
                .tag("webhook", webhook)
                .register(registry);
    }

    /** Adds Kafka's own metrics, until the result is closed. */
    AutoCloseable watch(KafkaStreams streams) {
        KafkaStreamsMetrics metrics = new KafkaStreamsMetrics(streams);
        metrics.bindTo(registry);
        return metrics;
    }
}
