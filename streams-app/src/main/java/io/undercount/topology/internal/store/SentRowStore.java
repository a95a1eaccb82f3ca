package io.undercount.topology.internal.store;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * A digest of each row and contribution that a subject's jobs have sent. Keys that differ only in their last digits, like
 * the weeks of a year, share a page. A page's key is the subject's, the job's id, the topic and those keys' stem.
 */
public final class SentRowStore {
    public static final String NAME = "sent-rows";

    /** Format 1 did not note the job. Its pages stand under this id until a job takes them over. */
    public static final String NO_JOB = "";

    private static final char AROUND_JOB = '\1';

    private final PrefixStore store;

    /** What the keys of a page have in common. */
    public record Page(String topic, String stem) {}

    /** A page's digests, by the digits that end their keys. Two are equal if their bytes are. */
    public record Digests(ByteBuffer packed) {
        public static final Digests NONE = of(Map.of());

        /** In format 2, a page may have this in the place of digits. */
        private static final String INPUTS = "#";

        public static Digests of(Map<String, Long> digests) {
            Packer out = Packer.versioned();
            digests.forEach((digits, digest) -> out.text(digits).number(digest));
            return new Digests(ByteBuffer.wrap(out.toBytes()));
        }

        public Map<String, Long> toMap() {
            Map<String, Long> digests = new LinkedHashMap<>();
            for (Unpacker in = Unpacker.versioned(Utils.toArray(packed)); in.hasMore(); ) {
                digests.put(in.text(), in.number());
            }
            digests.remove(INPUTS);
            return digests;
        }
    }

    public SentRowStore(ProcessingContext context) {
        store = new PrefixStore(context, NAME);
    }

    /** By job. */
    public Map<String, Map<Page, Digests>> of(Subject subject) {
        Map<String, Map<Page, Digests>> jobs = new HashMap<>();
        store.under(subject.key()).forEach((name, bytes) -> {
            int topic = name.charAt(0) == AROUND_JOB ? name.indexOf(AROUND_JOB, 1) + 1 : 0;
            int stem = name.indexOf('/', topic) + 1;
            jobs.computeIfAbsent(topic == 0 ? NO_JOB : name.substring(1, topic - 1), job -> new HashMap<>())
                    .put(
                            new Page(name.substring(topic, stem - 1), name.substring(stem)),
                            new Digests(ByteBuffer.wrap(bytes)));
        });
        return jobs;
    }

    /** {@code old} is what the job has on that page so far. */
    public void replace(Subject subject, String job, Page page, Digests old, Digests digests) {
        store.replace(
                keyOf(subject, job, page),
                old.packed().remaining(),
                digests.equals(Digests.NONE) ? null : Utils.toArray(digests.packed()));
    }

    public Digests get(Subject subject, String job, Page page) {
        byte[] stored = store.get(keyOf(subject, job, page));
        return stored == null ? Digests.NONE : new Digests(ByteBuffer.wrap(stored));
    }

    private static String keyOf(Subject subject, String job, Page page) {
        return subject.key() + (job.equals(NO_JOB) ? "" : AROUND_JOB + job + AROUND_JOB) + page.topic() + "/"
                + page.stem();
    }
}
