package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Times revisions of towns' weeks until their states' and the country's rows show them, while other reports go on. */
record ParentLatency(MixedCountry country, Cluster cluster) {
    private static final int PROBES_A_SECOND = 5;

    /** In milliseconds. {@code others} gives the report to send at each tick of the rate. */
    double[] measure(IntFunction<SariReport> others, int rate, int seconds) throws Exception {
        int probes = Math.min(country.towns(), PROBES_A_SECOND * seconds);
        double[] millis = new double[probes];
        List<Map<String, Long>> awaited = IntStream.range(0, probes)
                .mapToObj(country::totalsAfterRevisions)
                .toList();
        try (Producer<String, byte[]> producer = cluster.producer();
                KafkaConsumer<String, byte[]> consumer = StreamBench.fromTheEnd(
                        cluster, Catalogue.SARI_AGE_WEEKS.topic().name())) {
            Consumer<SariReport> send = report -> producer.send(new ProducerRecord<>(
                    Catalogue.SARI.name(), report.getRegion(), cluster.codec().encode(Catalogue.SARI, report)));
            long start = System.nanoTime();
            CompletableFuture<Void> sending = CompletableFuture.allOf(
                    StreamBench.paced(start, rate, rate * seconds, i -> send.accept(others.apply(i))),
                    StreamBench.paced(start, PROBES_A_SECOND, probes, i -> send.accept(country.revision(i))));
            while (awaited.stream().anyMatch(rows -> !rows.isEmpty())) {
                assertThat(System.nanoTime() - start)
                        .as("results that never came")
                        .isLessThan(300_000_000_000L);
                for (ConsumerRecord<String, byte[]> result : consumer.poll(Duration.ofMillis(100))) {
                    for (int i = 0; i < probes; i++) {
                        Long total = awaited.get(i).get(result.key());
                        if (total != null
                                && cluster.codec()
                                                .decode(Catalogue.SARI_AGE_WEEKS.topic(), result.value())
                                                .getTotal()
                                        >= total) {
                            awaited.get(i).remove(result.key());
                            millis[i] = (System.nanoTime() - start) / 1e6 - 1000.0 * i / PROBES_A_SECOND;
                        }
                    }
                }
            }
            sending.get();
        }
        return millis;
    }
}
