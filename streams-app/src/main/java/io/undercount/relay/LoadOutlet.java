package io.undercount.relay;

import static java.util.Objects.requireNonNull;

import io.undercount.api.internal.loads.KeptPlans;
import io.undercount.api.internal.loads.LoadReader;
import io.undercount.api.internal.loads.LoadWriter;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.internal.loads.Submission;
import io.undercount.avro.Rejected;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.connectors.source.Outlet;
import io.undercount.schemas.Report;
import io.undercount.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Makes one load of what a source sends of each document, and passes over the documents whose loads were undone. */
final class LoadOutlet implements Outlet {
    private final KafkaOutlet memory;
    private final Loads loads;
    private final String sender;
    private final Set<String> undone;
    private @Nullable LoadWriter load;
    private @Nullable BiPredicate<Report, Instant> erased;

    LoadOutlet(KafkaOutlet memory, Loads loads, String sender, Set<String> undone) {
        this.memory = memory;
        this.loads = loads;
        this.sender = sender;
        this.undone = undone;
    }

    @Override
    public Map<String, String> recall(Set<String> pages) {
        return memory.recall(pages);
    }

    @Override
    public Map<String, String> recallEarlier(Set<String> pages) {
        return memory.recallEarlier(pages);
    }

    @Override
    public void sendAll(String source, String sha256, Runnable sending) {
        if (undone.contains(sha256)) {
            return;
        }
        try (LoadWriter rows = new LoadWriter(source, sha256)) {
            load = rows;
            sending.run();
            if (!rows.isEmpty()) {
                loads.load(loads.checked(LoadReader.read(rows::open, sender)));
                memory.flush();
            }
        } finally {
            load = null;
            erased = null;
        }
    }

    @Override
    public boolean isErasedSince(Report report, Instant time) {
        if (erased == null) {
            erased = loads.erasedSince();
        }
        return erased.test(report, time);
    }

    @Override
    public List<KeptPlan> keptPlans() {
        return KeptPlans.forSources(loads);
    }

    @Override
    public void note(List<String> notes) {
        requireNonNull(load).describe(new Submission.Details(notes, null, Map.of()));
    }

    @Override
    public void send(Topic<?> topic, String key, SpecificRecord value, String page, String content) {
        if (load == null) {
            memory.send(topic, key, value, page, content);
            return;
        }
        if (value instanceof Rejected row) {
            load.reject(row);
        } else {
            load.accept(new Report(topic, value));
        }
        memory.remember(page, content);
    }
}
