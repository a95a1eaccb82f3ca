package io.undercount.connectors;

import io.undercount.avro.Rejected;
import io.undercount.connectors.internal.Collisions;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.ReadAhead;
import io.undercount.connectors.internal.plan.Duplicates;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.AvroBinary;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.ObjLongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A file's reports and rejects, held back until the whole file is known to be sound. */
final class HeldRows implements AutoCloseable {
    private static final List<Topic<?>> TOPICS = Stream.<Topic<?>>concat(
                    Catalogue.INPUTS.stream(), Stream.of(Catalogue.REJECTED.topic()))
            .toList();
    private static final List<DatumReader<? extends SpecificRecord>> READERS = TOPICS.stream()
            .<DatumReader<? extends SpecificRecord>>map(topic -> AvroBinary.reader(topic.schema(), topic.type()))
            .toList();
    private static final int HEAD_BYTES = 1 + 2 * Long.BYTES + Integer.BYTES;
    private static final int VALUE_BITS = 24;
    private static final int MOST_SUSPECTS = 250;

    /** About what a report takes in memory, with its key. */
    private static final int BYTES_A_REPORT = 500;

    private final String file;
    private final MemoryBudget.Lease memory;
    private final Duplicates duplicates;
    private final Spool spool = new Spool();

    /** Before each record: its topic, its line, the digest of what it is about, and its length. */
    private final ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);

    private final Map<String, Report> merged = new LinkedHashMap<>();

    /** For each report, a digest of what it is about, and in the low bits one of what it says. */
    private long[] digests = new long[1024];

    private int reports;
    private int held;
    private UnaryOperator<Report> completion = report -> report;

    HeldRows(String file, Duplicates duplicates) {
        this.file = file;
        this.duplicates = duplicates;
        memory = MemoryBudget.SHARED.lease(file);
    }

    void add(Report report, long line) {
        if (reports == Limits.REPORTS || merged.size() == Limits.REPORTS / 10) {
            throw Limits.passed(
                    file, "the number of reports", duplicates.merges() ? merged.size() : reports, "reports");
        }
        if (duplicates.merges()) {
            memory.growTo((long) BYTES_A_REPORT * merged.size());
            merged.merge(subject(report), report, duplicates::merge);
            return;
        }
        long subject = Digests.of(subject(report)) >>> VALUE_BITS;
        byte[] bytes = hold(report.topic(), report.value(), line, subject);
        if (reports == digests.length) {
            // The old array and the new one.
            memory.growTo(Long.BYTES * (5L * reports / 2));
            digests = Arrays.copyOf(digests, reports + reports / 2);
        }
        digests[reports++] = subject << VALUE_BITS | Digests.of(bytes) >>> -VALUE_BITS;
    }

    void reject(Rejected row) {
        hold(Catalogue.REJECTED.topic(), row, 0, 0);
    }

    private byte[] hold(Topic<?> topic, SpecificRecord value, long line, long subject) {
        byte[] bytes = AvroBinary.encode(value);
        try {
            DataOutputStream out = spool.out();
            head.clear()
                    .put((byte) TOPICS.indexOf(topic))
                    .putLong(line)
                    .putLong(subject)
                    .putInt(bytes.length);
            out.write(head.array());
            out.write(bytes);
        } catch (IOException e) {
            throw noRoom(e);
        }
        held++;
        return bytes;
    }

    private static String subject(Report report) {
        Instant at = report.reportedAt();
        return report.topic().name() + report.series() + report.period() + "@"
                + (at == null ? "" : at.getEpochSecond() + "." + at.getNano());
    }

    boolean hasRepeats() {
        return duplicates == Duplicates.REFUSE && !suspects().isEmpty();
    }

    /** Some of the subjects that come twice with other values, and some that come twice with the same. */
    private Set<Long> suspects() {
        Arrays.sort(digests, 0, reports);
        Set<Long> differing = new HashSet<>();
        Set<Long> equal = new HashSet<>();
        for (int i = 1; i < reports; i++) {
            Set<Long> kind = digests[i] == digests[i - 1] ? equal : differing;
            if (digests[i] >>> VALUE_BITS == digests[i - 1] >>> VALUE_BITS && kind.size() < MOST_SUSPECTS) {
                kind.add(digests[i] >>> VALUE_BITS);
            }
        }
        differing.addAll(equal);
        return differing;
    }

    /** Ends the adding. */
    Collisions collisions() {
        Collisions collisions = new Collisions();
        Set<Long> suspects = duplicates == Duplicates.REFUSE ? suspects() : Set.of();
        Map<String, Map.Entry<Long, Report>> seen = new HashMap<>();
        if (!suspects.isEmpty()) {
            visit(suspects::contains, report -> report, row -> {}, (report, line) -> {
                Map.Entry<Long, Report> first = seen.putIfAbsent(subject(report), Map.entry(line, report));
                if (first != null) {
                    collisions.add(
                            Digests.of(subject(report)),
                            first.getKey(),
                            line,
                            !first.getValue().equals(report),
                            report);
                }
            });
        }
        return collisions;
    }

    void finish(UnaryOperator<Report> completed) {
        completion = completed;
        digests = new long[0];
        if (!duplicates.merges()) {
            memory.close();
        }
    }

    int reports() {
        return reports + merged.size();
    }

    /** Can be called more than once. */
    void replay(ReportSink sink) {
        visit(subject -> true, completion, sink::reject, (report, line) -> sink.accept(report));
        merged.values().forEach(report -> sink.accept(completion.apply(report)));
    }

    private void visit(
            LongPredicate subjects,
            UnaryOperator<Report> completed,
            Consumer<Rejected> rejects,
            ObjLongConsumer<Report> visitor) {
        try (DataInputStream in = new DataInputStream(spool.open())) {
            new ReadAhead<>(new Cursor(in, subjects, completed)::next, Held::bytes).forEach(row -> {
                if (row.value() instanceof Rejected rejected) {
                    rejects.accept(rejected);
                } else {
                    visitor.accept((Report) row.value(), row.line());
                }
                return true;
            });
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    /** A report or a reject. */
    private record Held(Object value, long line, int bytes) {}

    /** Goes through the spool, and decodes the rows that are wanted. */
    private final class Cursor {
        private final DataInputStream in;
        private final LongPredicate subjects;
        private final UnaryOperator<Report> completed;
        private final ByteBuffer read = ByteBuffer.allocate(HEAD_BYTES);
        private int left = held;

        Cursor(DataInputStream in, LongPredicate subjects, UnaryOperator<Report> completed) {
            this.in = in;
            this.subjects = subjects;
            this.completed = completed;
        }

        @Nullable
        Held next() throws IOException {
            while (left > 0) {
                left--;
                in.readFully(read.clear().array());
                int topic = read.get();
                long line = read.getLong();
                boolean wanted = subjects.test(read.getLong());
                byte[] bytes = new byte[read.getInt()];
                in.readFully(bytes);
                if (wanted) {
                    SpecificRecord value = AvroBinary.decode(READERS.get(topic), bytes, 0);
                    return new Held(
                            value instanceof Rejected ? value : completed.apply(new Report(TOPICS.get(topic), value)),
                            line,
                            BYTES_A_REPORT + bytes.length);
                }
            }
            return null;
        }
    }

    private UncheckedIOException noRoom(IOException cause) {
        return new UncheckedIOException(
                file + ": cannot keep its rows in the temporary folder: " + cause.getMessage(), cause);
    }

    @Override
    public void close() {
        memory.close();
        spool.close();
    }
}
