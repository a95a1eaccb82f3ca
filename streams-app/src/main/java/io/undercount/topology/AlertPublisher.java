package io.undercount.topology;

import io.undercount.analysis.findings.Withdrawal;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Alert;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Topic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Sends a subject's alerts when they change, numbers their messages, and withdraws those that have lost their grounds. */
final class AlertPublisher {
    private static final Topic<Alert> TOPIC = Catalogue.ALERTS.topic();

    private final Shelf sent;
    private final PatientCodec codec;
    private final BiConsumer<String, Outgoing> out;

    AlertPublisher(Shelf sent, PatientCodec codec, BiConsumer<String, Outgoing> out) {
        this.sent = sent;
        this.codec = codec;
        this.out = out;
    }

    /** Returns whether it sent any. */
    boolean publish(Subject subject, List<Alert> alerts) {
        boolean any = false;
        Map<String, Alert> before = new LinkedHashMap<>();
        sent.under(subject.key())
                .forEach((id, stored) -> before.put(
                        id, codec.decode(TOPIC, Unpacker.versioned(stored).bytes())));
        for (Alert alert : alerts) {
            any |= sendIfChanged(subject, before.remove(alert.getAlertId()), alert);
        }
        for (Alert gone : before.values()) {
            any |= sendIfChanged(subject, gone, Withdrawal.of(gone));
        }
        return any;
    }

    private boolean sendIfChanged(Subject subject, @Nullable Alert last, Alert alert) {
        alert.setSequence(last == null ? 0 : last.getSequence());
        boolean changed = !alert.equals(last);
        if (changed) {
            alert.setSequence(alert.getSequence() + 1);
            byte[] wire = codec.encode(TOPIC, alert);
            sent.put(
                    subject.key() + alert.getAlertId(),
                    Packer.versioned().bytes(wire).toBytes());
            out.accept(alert.getAlertId(), new Outgoing(TOPIC.name(), wire));
        }
        return changed;
    }
}
