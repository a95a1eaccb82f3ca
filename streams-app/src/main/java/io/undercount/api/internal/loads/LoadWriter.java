package io.undercount.api.internal.loads;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.avro.Rejected;
import io.undercount.connectors.ReportSink;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.AvroBinary;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes a load as it travels from the command line to the service: a frame of JSON with the source, its digest and the
 * writer's schemas, then a frame of Avro for each row, and then an end mark. A frame is a tag, a length and the bytes.
 */
public final class LoadWriter implements ReportSink, AutoCloseable {
    /** What a load may hold. */
    static final List<Topic<?>> TOPICS = Stream.<Topic<?>>concat(
                    Catalogue.INPUTS.stream(), Stream.of(Catalogue.REJECTED.topic()))
            .toList();

    static final int HEADER = 100;
    static final int END = 101;

    private final TemporaryFile file = new TemporaryFile();
    private final ObjectNode header;

    /** A frame's tag is its topic's place here. Only those in use are named, since an older service knows fewer. */
    private final List<Topic<?>> used = new ArrayList<>();

    private int rows;
    private boolean ended;

    public LoadWriter(String source, String sha256) {
        this(source, sha256, null);
    }

    public LoadWriter(String source, String sha256, @Nullable Instant datedAt) {
        header = Rows.JSON
                .createObjectNode()
                .put("source", source)
                .put("sha256", sha256)
                .put("dated_at", Objects.toString(datedAt, null));
    }

    @Override
    public void accept(Report report) {
        row(report.topic(), report.value());
    }

    @Override
    public void reject(Rejected row) {
        row(Catalogue.REJECTED.topic(), row);
    }

    private void row(Topic<?> topic, SpecificRecord value) {
        if (!used.contains(topic)) {
            used.add(topic);
        }
        file.write(frame(used.indexOf(topic), AvroBinary.encode(value)));
        rows++;
    }

    private static byte[] frame(int tag, byte[] bytes) {
        return ByteBuffer.allocate(5 + bytes.length)
                .put((byte) tag)
                .putInt(bytes.length)
                .put(bytes)
                .array();
    }

    public void describe(Submission.Details details) {
        header.set("details", Rows.JSON.valueToTree(details));
    }

    public boolean isEmpty() {
        return rows == 0;
    }

    /** Ends the writing. It can be called again, once the last stream is done with. */
    public InputStream open() {
        if (!ended) {
            file.write(frame(END, new byte[0]));
            ended = true;
        }
        ArrayNode schemas = header.putArray("schemas");
        used.forEach(topic -> schemas.addObject()
                .put("topic", topic.name())
                .put("schema", topic.schema().toString()));
        return new SequenceInputStream(
                new ByteArrayInputStream(frame(HEADER, header.toString().getBytes(UTF_8))), file.read());
    }

    @Override
    public void close() {
        file.close();
    }
}
