package io.undercount.api.internal.loads;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gathers a load's observations by chunk. They wait on disk, spread by their chunks, so that only a share is ever in memory. */
final class ObservationsByChunk implements AutoCloseable {
    private static final int SHARES = 64;

    private final List<TemporaryFile> shares =
            Stream.generate(TemporaryFile::new).limit(SHARES).toList();

    void add(Observation observation) {
        String subject = observation.subject().key();
        shares.get(Math.floorMod((subject + observation.chunk()).hashCode(), SHARES))
                .write(new Packer().text(subject).bytes(observation.toBytes()).toBytes());
    }

    /** Each list has all the observations of one chunk. */
    void forEach(Consumer<List<Observation>> visitor) {
        for (TemporaryFile share : shares) {
            Map<String, Subject> subjects = new HashMap<>();
            Map<String, List<Observation>> chunks = new TreeMap<>();
            for (Unpacker in = new Unpacker(bytesOf(share)); in.hasMore(); ) {
                String subject = in.text();
                Observation observation =
                        Observation.fromBytes(subjects.computeIfAbsent(subject, Subject::of), in.bytes());
                chunks.computeIfAbsent(subject + observation.chunk(), key -> new ArrayList<>())
                        .add(observation);
            }
            chunks.values().forEach(visitor);
        }
    }

    private static byte[] bytesOf(TemporaryFile share) {
        try (InputStream in = share.read()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw TemporaryFile.noRoom(e);
        }
    }

    @Override
    public void close() {
        shares.forEach(TemporaryFile::close);
    }
}
