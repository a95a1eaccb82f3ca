package io.undercount.connectors.connect;

import io.undercount.connectors.source.Outlet;
import io.undercount.connectors.source.SourceSpec;
import io.undercount.connectors.source.Watcher;
import io.undercount.schemas.Topic;
import io.undercount.schemas.serde.RegistrySerde;
import io.undercount.schemas.serde.TopicCodec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a {@link Watcher} on a thread of its own, and keeps its memory in Connect's offsets. */
public final class ReportSourceTask extends SourceTask {
    private static final Logger LOG = LoggerFactory.getLogger(ReportSourceTask.class);
    private static final int BATCH = 2_000;
    private static final String PAGE = "page";
    private static final String CONTENT = "content";

    private final BlockingQueue<SourceRecord> ready = new ArrayBlockingQueue<>(2 * BATCH);
    private final ExecutorService watching =
            Executors.newSingleThreadExecutor(job -> new Thread(job, "undercount-source"));
    private @Nullable Future<?> watch;

    @Override
    public void start(Map<String, String> properties) {
        SourceSpec spec = ReportSourceConnector.spec(properties);
        TopicCodec codec = new TopicCodec(RegistrySerde.class, properties);
        watch = watching.submit(() -> {
            try (codec) {
                Watcher watcher = new Watcher(spec, new Offsets(codec));
                while (!watching.isShutdown()) {
                    Thread.sleep(
                            watcher.look(Instant.now())
                                    ? spec.every().toMillis()
                                    : Math.min(spec.every().toMillis(), 60_000));
                }
            }
            return null;
        });
    }

    @Override
    public List<SourceRecord> poll() throws InterruptedException {
        List<SourceRecord> batch = new ArrayList<>();
        SourceRecord first = ready.poll(200, TimeUnit.MILLISECONDS);
        if (first != null) {
            batch.add(first);
            ready.drainTo(batch, BATCH);
        } else if (watch != null && watch.isDone() && !watching.isShutdown()) {
            try {
                watch.get();
            } catch (ExecutionException e) {
                throw new ConnectException("the source has failed", e.getCause());
            }
        }
        return batch;
    }

    @Override
    public void stop() {
        watching.shutdownNow();
    }

    @Override
    public String version() {
        return new ReportSourceConnector().version();
    }

    /** A page is a source partition, so that Connect stores it only after that page's records. */
    private final class Offsets implements Outlet {
        private final TopicCodec codec;

        Offsets(TopicCodec codec) {
            this.codec = codec;
        }

        @Override
        public Map<String, String> recall(Set<String> pages) {
            Map<String, String> stored = new HashMap<>();
            context.offsetStorageReader()
                    .offsets(pages.stream().map(page -> Map.of(PAGE, page)).toList())
                    .forEach((partition, offset) -> {
                        if (offset != null) {
                            stored.put(String.valueOf(partition.get(PAGE)), String.valueOf(offset.get(CONTENT)));
                        }
                    });
            return stored;
        }

        @Override
        public void send(Topic<?> topic, String key, SpecificRecord value, String page, String content) {
            try {
                ready.put(new SourceRecord(
                        Map.of(PAGE, page),
                        Map.of(CONTENT, content),
                        topic.name(),
                        Schema.STRING_SCHEMA,
                        key,
                        Schema.BYTES_SCHEMA,
                        encode(topic, value)));
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }

        private byte[] encode(Topic<?> topic, SpecificRecord value) throws InterruptedException {
            while (true) {
                try {
                    return codec.encode(topic, value);
                } catch (RuntimeException e) {
                    if (!TopicCodec.isOutage(e)) {
                        throw e;
                    }
                    LOG.warn("Waiting for the registry: {}", e.getMessage());
                    Thread.sleep(5_000);
                }
            }
        }
    }
}
