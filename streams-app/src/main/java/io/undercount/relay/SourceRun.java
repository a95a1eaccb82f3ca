package io.undercount.relay;

import io.undercount.api.internal.loads.Loads;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.connectors.source.SourceSpec;
import io.undercount.connectors.source.Watcher;
import io.undercount.topology.Cluster;
import io.undercount.topology.internal.RetryingCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps looking at one source, on the instance whose duty that is. */
final class SourceRun {
    private static final Duration AFTER_TROUBLE = Duration.ofMinutes(1);
    private static final long BETWEEN_CHECKS_MS = 500;

    private final SourceSpec spec;
    private final Cluster cluster;
    private final RetryingCodec codec;
    private final @Nullable Loads loads;
    private Object checked = "";
    private Set<String> undone = Set.of();

    /** Without {@code loads}, each row takes effect as it is sent. */
    SourceRun(SourceSpec spec, Cluster cluster, RetryingCodec codec, @Nullable Loads loads) {
        this.spec = spec;
        this.cluster = cluster;
        this.codec = codec;
        this.loads = loads;
    }

    /**
     * A source sends only what has changed, so its later loads rest on the earlier. After an undo it therefore starts
     * with a new memory, and sends again the documents that it still has, with the dates that their rows had.
     */
    void run() throws InterruptedException {
        if (loads != null) {
            loads.catchUp();
        }
        Set<String> passedOver = undone();
        try (KafkaOutlet memory = new KafkaOutlet(spec.name(), passedOver.size(), cluster, codec)) {
            Watcher watcher =
                    new Watcher(spec, loads == null ? memory : new LoadOutlet(memory, loads, sender(), passedOver));
            for (Instant next = Instant.MIN; undone().equals(passedOver); Thread.sleep(BETWEEN_CHECKS_MS)) {
                if (Instant.now().isAfter(next)) {
                    boolean reached = watcher.look(Instant.now());
                    memory.flush();
                    next = Instant.now()
                            .plus(reached ? spec.every() : Collections.min(List.of(spec.every(), AFTER_TROUBLE)));
                }
            }
        }
    }

    private String sender() {
        return Loads.SOURCE + spec.name();
    }

    /** The digests of the documents whose loads were undone. */
    private Set<String> undone() {
        if (loads != null && !checked.equals(loads.version())) {
            checked = loads.version();
            undone = loads.all(load -> load.getState() == LoadState.UNDONE && sender().equals(load.getBy())).stream()
                    .map(Load::getSha256)
                    .collect(Collectors.toSet());
        }
        return undone;
    }
}
