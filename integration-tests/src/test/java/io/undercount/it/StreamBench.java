package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.undercount.avro.SariReport;
import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.ReportSink;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.topology.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** One round of the service against the pass-through, on one new broker. They run in turn, each in a 1 GB heap. */
final class StreamBench {

    private static final int WARM_UP_SECONDS = 5;
    private static final int PARENT_SECONDS = 6;

    private final Workload country;
    private final Map<Feed, Path> files;
    private final int rate;
    private final int seconds;
    private final int threads;
    private final Backbone backbone;
    private final Cluster cluster;
    private final AtomicLong sent = new AtomicLong();

    /** What one side did. {@code parentsMillis} is the longest that a sample of reports took to reach the country; NaN if that was not measured. */
    record Side(double backfillSeconds, double p50Millis, double p99Millis, long megabytes, double parentsMillis) {}

    /** {@code rate} is the reports a second whose latency is measured. */
    StreamBench(Workload country, int rate, int seconds, int threads, Backbone backbone, Cluster cluster)
            throws IOException {
        files = country.files();
        this.threads = threads;
        this.country = country;
        this.rate = rate;
        this.seconds = seconds;
        this.backbone = backbone;
        this.cluster = cluster;
    }

    /** How many the pass-through took. */
    long reports() {
        return sent.get();
    }

    Side passThrough() throws Exception {
        try (Admin admin = cluster.admin()) {
            admin.createTopics(Stream.concat(
                                    Catalogue.INPUTS.stream().map(topic -> PassThrough.IN + topic.name()),
                                    Stream.of(PassThrough.OUT))
                            .map(name -> new NewTopic(name, 6, (short) 1))
                            .toList())
                    .all()
                    .get();
            try (Program program = Program.start(
                    Program.JAVA,
                    // What the service's launcher gives. Only Linux knows large pages.
                    "@" + Program.INSTALLED.resolve("bin/jvm.options"),
                    "-XX:+IgnoreUnrecognizedVMOptions",
                    "-XX:+UseTransparentHugePages",
                    "-Xlog:disable",
                    "-Xmx1g",
                    "-cp",
                    System.getProperty("java.class.path"),
                    PassThrough.class.getName(),
                    backbone.broker.address(),
                    backbone.registryUrl(),
                    Scratch.folder(),
                    threads)) {
                program.awaitThat(() -> program.out().contains("RUNNING"));
                String in = PassThrough.IN + Catalogue.SARI.name();
                long start = backFill(in);
                files.forEach(this::send);
                await().atMost(Duration.ofHours(1))
                        .pollInterval(Duration.ofMillis(100))
                        .until(() -> admin
                                        .listConsumerGroupOffsets(PassThrough.GROUP)
                                        .partitionsToOffsetAndMetadata()
                                        .get()
                                        .values()
                                        .stream()
                                        .mapToLong(OffsetAndMetadata::offset)
                                        .sum()
                                >= sent.get());
                return side(start, in, PassThrough.OUT, () -> 0);
            }
        }
    }

    private Served serve(Path home) {
        String java = "-Xmx1g " + System.getenv().getOrDefault("JAVA_OPTS", "");
        return new Served(
                home,
                Scratch.folder(),
                Map.of("JAVA_OPTS", java, "UNDERCOUNT_TOPICS_PARTITIONS", "6"),
                backbone.options("--set", "kafka.num.stream.threads=" + threads));
    }

    /** Returns once all has been analysed. */
    private static void load(Path home, Served service, Map<Feed, Path> files) {
        long start = System.nanoTime();
        files.forEach((feed, file) -> Program.start(
                        home.resolve("bin/undercount"), "load", "--server", service.url(), "--" + feed, file)
                .end()
                .succeeded());
        if (!files.isEmpty()) {
            System.err.printf("  loaded in %.1f s%n", (System.nanoTime() - start) / 1e9);
        }
        while (service.request("POST", "/api/v1/sync", "").statusCode() != 204) {
            System.err.println("  still analysing");
        }
    }

    /** The seconds that a build takes for each of some new weeks, from the first byte of its file to the last result. */
    double[] newWeeks(Path home, List<Path> weeks) {
        try (Served service = serve(home)) {
            load(home, service, files);
            return weeks.stream()
                    .mapToDouble(week -> {
                        long start = System.nanoTime();
                        load(home, service, Map.of(Feed.SARI, week));
                        return (System.nanoTime() - start) / 1e9;
                    })
                    .toArray();
        }
    }

    Side service(Path home, boolean parents) throws Exception {
        long before = megabytes(backbone.broker.folder);
        try (Served service = serve(home)) {
            long start = backFill(Catalogue.SARI.name());
            load(home, service, files);
            Side side = side(
                    start,
                    Catalogue.SARI.name(),
                    (country.next(0).getAgeGroup() == null ? Catalogue.SARI_WEEKS : Catalogue.SARI_AGE_WEEKS)
                            .topic()
                            .name(),
                    () -> megabytes(backbone.broker.folder) - before + megabytes(service.dataDir));
            if (parents && country instanceof MixedCountry mixed) {
                int sentSoFar = rate * (WARM_UP_SECONDS + seconds);
                double[] millis = new ParentLatency(mixed, cluster)
                        .measure(i -> country.next(sentSoFar + i), rate, PARENT_SECONDS);
                side = new Side(
                        side.backfillSeconds(),
                        side.p50Millis(),
                        side.p99Millis(),
                        side.megabytes(),
                        Samples.quantile(millis, 1));
            }
            // A quick answer counts only if it is whole.
            assertThat(Json.parse(service.get("/api/v1/overview").body())).hasSize(country.regions());
            assertThat(Json.parse(service.get("/api/v1/sari-weeks?limit=50000&region=Town+1")
                                    .body())
                            .size())
                    .isGreaterThanOrEqualTo(country.weeks());
            System.err.print(service.program
                    .err()
                    .lines()
                    .skip(1)
                    .map(line -> line + "\n")
                    .collect(Collectors.joining()));
            return side;
        }
    }

    private Side side(long start, String in, String out, LongSupplier disk) throws Exception {
        double backfill = (System.nanoTime() - start) / 1e9;
        long megabytes = disk.getAsLong();
        double[] millis = latencies(in, out);
        return new Side(backfill, Samples.quantile(millis, 0.5), Samples.quantile(millis, 0.99), megabytes, Double.NaN);
    }

    private static long megabytes(Path folder) {
        return Long.parseLong(Program.start("du", "-sm", folder).end().out().split("\\s")[0]);
    }

    /** Writes the history in one transaction, so that the producer's work is not timed. Returns when it was committed. */
    private long backFill(String topic) {
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                backbone.broker.address(),
                "transactional.id",
                topic,
                "transaction.timeout.ms",
                900_000,
                "batch.size",
                128 << 10,
                "linger.ms",
                50);
        try (KafkaProducer<String, byte[]> producer =
                new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            country.history()
                    .peek(report -> sent.addAndGet(topic.startsWith(PassThrough.IN) ? 1 : 0))
                    .forEach(report -> producer.send(new ProducerRecord<>(
                            topic, report.getRegion(), cluster.codec().encode(Catalogue.SARI, report))));
            producer.commitTransaction();
            return System.nanoTime();
        }
    }

    /** With the reader that the service uses. */
    private void send(Feed feed, Path file) {
        try (Producer<String, byte[]> producer = cluster.producer();
                Document document = Document.of(file.toString(), file);
                Reading reading = ReportReader.read(document, feed, ReadOptions.NONE, Instant.now())) {
            reading.replay(ReportSink.of(
                    report -> producer.send(new ProducerRecord<>(
                            PassThrough.IN + report.topic().name(),
                            report.key(),
                            cluster.codec().encode(report.topic(), report.value()))),
                    row -> {
                        throw new AssertionError(row);
                    }));
            sent.addAndGet(reading.reports());
        }
    }

    /** From when each report was due to be sent until a read-committed consumer has its week. */
    private double[] latencies(String in, String out) throws Exception {
        int count = rate * (WARM_UP_SECONDS + seconds);
        Map<String, Integer> awaited = new HashMap<>();
        IntStream.range(0, count).forEach(i -> awaited.put(keyOf(country.next(i)), i));
        double[] millis = new double[count];
        try (Producer<String, byte[]> producer = cluster.producer();
                KafkaConsumer<String, byte[]> consumer = fromTheEnd(cluster, out)) {
            long start = System.nanoTime();
            IntToLongFunction due = i -> start + i * 1_000_000_000L / rate;
            CompletableFuture<Void> sending = paced(
                    start,
                    rate,
                    count,
                    i -> producer.send(new ProducerRecord<>(
                            in, keyOf(country.next(i)), cluster.codec().encode(Catalogue.SARI, country.next(i)))));
            while (!awaited.isEmpty()) {
                assertThat(System.nanoTime() - due.applyAsLong(count))
                        .as("results that never came")
                        .isLessThan(300_000_000_000L);
                for (ConsumerRecord<String, byte[]> result : consumer.poll(Duration.ofMillis(100))) {
                    Integer i = awaited.remove(result.key());
                    if (i != null) {
                        millis[i] = (System.nanoTime() - due.applyAsLong(i)) / 1e6;
                    }
                }
            }
            sending.get();
        }
        return Arrays.copyOfRange(millis, rate * WARM_UP_SECONDS, count);
    }

    static KafkaConsumer<String, byte[]> fromTheEnd(Cluster cluster, String topic) {
        KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of());
        consumer.assign(consumer.partitionsFor(topic).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList());
        consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
        return consumer;
    }

    /** Takes so many steps, at a rate a second, on a thread of its own. */
    static CompletableFuture<Void> paced(long startNanos, int rate, int count, IntConsumer step) {
        return CompletableFuture.runAsync(
                () -> IntStream.range(0, count).forEach(i -> {
                    LockSupport.parkNanos(startNanos + i * 1_000_000_000L / rate - System.nanoTime());
                    step.accept(i);
                }),
                work -> new Thread(work).start());
    }

    private static String keyOf(SariReport report) {
        EpiWeek week = new EpiWeek(report.getEpiYear(), report.getEpiWeek());
        return report.getAgeGroup() == null
                ? Keys.of(report.getRegion(), report.getMeasure(), week)
                : Keys.of(report.getRegion(), report.getMeasure(), report.getAgeGroup(), week);
    }
}
