package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.embedded.internal.HangingTransactions;
import io.undercount.topology.Cluster;
import io.undercount.topology.internal.SinglePartition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.internal.FileLogInputStream.FileChannelRecordBatch;
import org.apache.kafka.common.record.internal.FileRecords;
import org.junit.jupiter.api.Test;

/** The logs are cut to what a kill at one exact moment leaves, so that nothing here rests on timing. */
class BrokerCrashIT {
    @Test
    void finishesADecidedTransactionAndFindsOneThatLostItsMarker() throws IOException {
        try (Broker broker = Broker.process();
                Cluster cluster = Topical.cluster(broker.address(), "http://127.0.0.1:1")) {
            List.of("hanging", "decided").forEach(topic -> commitOne(cluster, topic));
            broker.close();
            dropLastBatch(broker.folder.resolve("hanging-0"));
            dropLastBatch(broker.folder.resolve("decided-0"));
            dropLastBatch(broker.folder.resolve("__transaction_state-0"));
            broker.start();

            await().untilAsserted(() -> assertThat(keys(cluster, "decided")).containsExactly("key"));
            assertThat(keys(cluster, "hanging")).isEmpty();
            try (Admin admin = cluster.admin()) {
                assertThat(HangingTransactions.partitions(admin)).containsExactly("hanging-0");
            }
        }
    }

    private static void commitOne(Cluster cluster, String topic) {
        try (Admin admin = cluster.admin();
                Producer<String, byte[]> producer = cluster.producer(Map.of("transactional.id", topic))) {
            Cluster.answer(
                    admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1)))
                            .all(),
                    "create " + topic);
            producer.initTransactions();
            producer.beginTransaction();
            Cluster.answer(producer.send(new ProducerRecord<>(topic, 0, "key", new byte[1])), "send");
            producer.commitTransaction();
            await().until(() -> admin.describeTransactions(List.of(topic))
                            .description(topic)
                            .get()
                            .state()
                    == org.apache.kafka.clients.admin.TransactionState.COMPLETE_COMMIT);
        }
    }

    private static void dropLastBatch(Path partition) throws IOException {
        try (FileRecords log =
                FileRecords.open(partition.resolve("00000000000000000000.log").toFile())) {
            int last = 0;
            for (FileChannelRecordBatch batch : log.batches()) {
                last = batch.position();
            }
            log.truncateTo(last);
        }
    }

    private static List<String> keys(Cluster cluster, String topic) {
        List<String> keys = new ArrayList<>();
        SinglePartition.read(cluster, topic, (key, value) -> keys.add(key));
        return keys;
    }
}
