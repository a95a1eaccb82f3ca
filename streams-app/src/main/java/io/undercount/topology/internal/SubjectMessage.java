package io.undercount.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Keys;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** What arrives on a subject's partition. The record's key says whom it is for. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface SubjectMessage {
    String BARRIER_PREFIX = "BARRIER/";
    String BATCH_END_PREFIX = "BATCH-END/";
    String PAGE_PREFIX = "PAGE/";
    String TALLY_PREFIX = "TALLY/";
    String LOAD_PREFIX = "LOAD/";
    String ERASE_PREFIX = "ERASE/";

    /** A {@link ObservationPage}. */
    record Page(byte[] observations) implements SubjectMessage {
        @Override
        public int reports() {
            return Math.max(1, observations.length / ObservationPage.OBSERVATION_BYTES);
        }
    }

    /** A {@link ObservationPage} of a load. */
    record LoadPage(byte[] observations) implements SubjectMessage {}

    /** So many more of a load's reports have been passed on, to whichever partitions, and their pages came before this. */
    record Tally(String load, long count) implements SubjectMessage {}

    /** A load that has sent so many reports has a new state. The base that it repeats is empty if it has none. */
    record LoadEvent(String load, LoadState state, long count, String base, long date) implements SubjectMessage {
        public byte[] toBytes() {
            return Packer.versioned()
                    .number(count)
                    .text(state.name())
                    .text(base)
                    .number(date)
                    .toBytes();
        }
    }

    /** The reports whose keys have a prefix, which starts with their subject's, are to be erased. */
    record Erasure(String prefix) implements SubjectMessage {}

    /** A contribution; null if it was withdrawn. */
    record Contributed(byte @Nullable [] value) implements SubjectMessage {}

    /** A request to answer once all earlier messages have been analysed. */
    record Barrier() implements SubjectMessage {}

    /** A sender has passed on all that it had for now. */
    record BatchEnd(int sender) implements SubjectMessage {}

    /** About how many it holds. */
    default int reports() {
        return 0;
    }

    static SubjectMessage ofPage(String key, byte[] value) {
        List<String> parts = Keys.parts(key);
        return switch (parts.get(0) + "/") {
            case BARRIER_PREFIX -> new Barrier();
            case ERASE_PREFIX -> new Erasure(key.substring(ERASE_PREFIX.length()));
            case TALLY_PREFIX ->
                new Tally(parts.get(2), Unpacker.versioned(value).number());
            case LOAD_PREFIX -> {
                Unpacker in = Unpacker.versioned(value);
                long reports = in.number();
                LoadState state = LoadState.valueOf(in.text());
                // Format 2 ended here.
                yield in.hasMore()
                        ? new LoadEvent(parts.get(2), state, reports, in.text(), in.number())
                        : new LoadEvent(parts.get(2), state, reports, "", 0);
            }
            default -> parts.size() > 2 ? new LoadPage(value) : new Page(value);
        };
    }

    static SubjectMessage ofContribution(String key, byte @Nullable [] value) {
        if (key.startsWith(BATCH_END_PREFIX)) {
            return new BatchEnd(Integer.parseInt(key.substring(key.lastIndexOf('/') + 1)));
        }
        return key.startsWith(BARRIER_PREFIX) ? new Barrier() : new Contributed(value);
    }

    /** It is sent as a tombstone, which compaction clears away. */
    static String batchEndKey(int partition, int sender) {
        return BATCH_END_PREFIX + partition + "/" + sender;
    }

    static String pageKey(int partition) {
        return PAGE_PREFIX + partition;
    }

    /** For a page, a tally or an event of a load. */
    static String loadKey(String prefix, int partition, String load) {
        return prefix + Keys.of(partition, load);
    }

    static String barrierKey(int partition, String id) {
        return BARRIER_PREFIX + partition + "/" + id;
    }

    /** The first two parts of a key, which name its subject. */
    static String subjectKey(String key) {
        return key.substring(0, key.indexOf('/', key.indexOf('/') + 1) + 1);
    }

    static int partitionOf(String key, int partitions) {
        return switch (key.substring(0, key.indexOf('/') + 1)) {
            case BARRIER_PREFIX, BATCH_END_PREFIX, PAGE_PREFIX, TALLY_PREFIX, LOAD_PREFIX ->
                Integer.parseInt(Keys.parts(key).get(1));
            case ERASE_PREFIX -> partitionOf(key.substring(ERASE_PREFIX.length()), partitions);
            default -> partitionOfSubject(subjectKey(key), partitions);
        };
    }

    /** Stored state depends on this: a subject must stay on its partition. */
    static int partitionOfSubject(String subject, int partitions) {
        return Utils.toPositive(Utils.murmur2(subject.getBytes(UTF_8))) % partitions;
    }
}
