package io.undercount.topology.internal;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.schemas.Keys;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Reports on their way to their subjects, many to a record: each one's subject, and then its {@link Observation}. */
public final class ObservationPage {
    /** About what an observation takes. */
    public static final int OBSERVATION_BYTES = 45;

    private final Packer page = Packer.versioned();

    /** Of reports that belong to no load. */
    public ObservationPage() {}

    /** A load's page starts with an empty subject, and its id. */
    public ObservationPage(String load) {
        page.text("").text(load);
    }

    /** Returns the page so far. */
    public byte[] add(Observation observation) {
        return page.text(observation.subject().key())
                .bytes(observation.toBytes())
                .toBytes();
    }

    public byte[] toBytes() {
        return page.toBytes();
    }

    /** Hands over each observation with the key of its chunk, which in a load's page comes after the load's {@link Keys#prefix}. */
    public static void read(
            byte[] page, Function<String, Subject> subjects, BiConsumer<String, Observation> observations) {
        String load = "";
        for (Unpacker in = Unpacker.versioned(page); in.hasMore(); ) {
            String subject = in.text();
            if (subject.isEmpty()) {
                load = Keys.prefix(in.text());
            } else {
                Observation observation = Observation.fromBytes(subjects.apply(subject), in.bytes());
                observations.accept(load + subject + observation.chunk(), observation);
            }
        }
    }
}
