package io.undercount.api.internal.loads;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.avro.Rejected;
import io.undercount.connectors.Limits;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.AvroBinary;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.io.function.IOSupplier;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Reads what {@link LoadWriter} has written. One that is cut short or malformed is refused as unreadable. */
public final class LoadReader {
    private static final int MOST_FRAME_BYTES = 8 << 20;
    private static final int MOST_SOURCE_CHARS = 500;
    private static final int MOST_DETAIL_CHARS = 200_000;

    private final IOSupplier<InputStream> bytes;
    private final List<Topic<?>> topics = new ArrayList<>();
    private final List<DatumReader<? extends SpecificRecord>> readers = new ArrayList<>();

    private LoadReader(IOSupplier<InputStream> bytes) {
        this.bytes = bytes;
    }

    public static Submission read(IOSupplier<InputStream> bytes, @Nullable String by) {
        try (DataInputStream in = new DataInputStream(bytes.get())) {
            if (in.read() != LoadWriter.HEADER) {
                throw new IOException("it has no header");
            }
            JsonNode header = Rows.JSON.readTree(frame(in));
            String sha256 = header.path("sha256").asText();
            if (!sha256.matches("[0-9a-f]{64}")) {
                throw new IOException("its header has no sha256");
            }
            LoadReader reader = new LoadReader(bytes);
            header.path("schemas").forEach(reader::learn);
            return new Submission(
                    org.apache.commons.lang3.StringUtils.abbreviate(
                            header.path("source").asText(), MOST_SOURCE_CHARS),
                    sha256,
                    by,
                    header.hasNonNull("dated_at")
                            ? Instant.parse(header.path("dated_at").asText())
                            : null,
                    detailsIn(header.path("details")),
                    reader::replay);
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    /** They are kept in the load's record, so they must be small. */
    private static Submission.Details detailsIn(JsonNode given) {
        Map<String, String> plan = new TreeMap<>();
        given.path("plan")
                .properties()
                .forEach(option -> plan.put(option.getKey(), option.getValue().asText()));
        if (given.toString().length() > MOST_DETAIL_CHARS) {
            throw new IllegalArgumentException("its notes and its plan are too long");
        }
        // This checks them, since other senders' files may be read by them.
        return new Submission.Details(
                given.path("notes").valueStream().map(JsonNode::asText).toList(),
                given.path("planKey").textValue(),
                ReadOptions.of(plan).offered());
    }

    private void learn(JsonNode entry) {
        String name = entry.path("topic").asText();
        Topic<?> topic = Catalogue.topic(name)
                .filter(LoadWriter.TOPICS::contains)
                .filter(known -> !topics.contains(known))
                .orElseThrow(() -> new IllegalArgumentException("it cannot hold records of " + name));
        topics.add(topic);
        readers.add(
                AvroBinary.reader(new Schema.Parser().parse(entry.path("schema").asText()), topic.type()));
    }

    private void replay(ReportSink sink) {
        try (DataInputStream in = new DataInputStream(bytes.get())) {
            in.readUnsignedByte();
            frame(in);
            int rows = 0;
            for (int tag = in.readUnsignedByte(); tag != LoadWriter.END; tag = in.readUnsignedByte()) {
                if (tag >= topics.size() || ++rows > Limits.REPORTS + Limits.REJECTS) {
                    throw new IOException("a row has no schema, or there are too many");
                }
                SpecificRecord value = decoded(tag, frame(in));
                if (value instanceof Rejected row) {
                    sink.reject(row);
                } else {
                    sink.accept(new Report(topics.get(tag), value));
                }
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private SpecificRecord decoded(int tag, byte[] frame) {
        try {
            return AvroBinary.decode(readers.get(tag), frame, 0);
        } catch (SerializationException e) {
            throw unreadable(e);
        }
    }

    private static byte[] frame(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > MOST_FRAME_BYTES) {
            throw new IOException("a row is too long");
        }
        byte[] frame = new byte[length];
        in.readFully(frame);
        return frame;
    }

    private static UnreadableInputException unreadable(Exception cause) {
        return new UnreadableInputException(
                "the load",
                "it is not as 'undercount load' sends one: "
                        + (cause instanceof EOFException ? "it is cut short" : cause.getMessage())
                        + "; files go to /api/v1/feeds");
    }
}
