package io.undercount.topology.internal.store;

import io.undercount.analysis.internal.engine.Lookup;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** Each alert's last message as it was on the topic, and then the id of its job. A key is the subject's and the alert's id. */
public final class SentAlertStore {
    public static final String NAME = "sent-alerts";

    private final PrefixStore store;

    /** Format 1 did not note the job, which is then {@link SentRowStore#NO_JOB}. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Sent(byte[] wire, String job) {}

    public SentAlertStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
    }

    /** By the alerts' ids. */
    public Lookup<Sent> of(Subject subject) {
        return store.values(subject.key()).map(stored -> {
            Unpacker in = Unpacker.versioned(stored);
            return new Sent(in.bytes(), in.hasMore() ? in.text() : SentRowStore.NO_JOB);
        });
    }

    public void put(Subject subject, String id, Sent alert) {
        store.put(
                subject.key() + id,
                Packer.versioned().bytes(alert.wire()).text(alert.job()).toBytes());
    }
}
