package io.undercount.topology.internal.publish;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.publish.RowPages.Content;
import io.undercount.topology.internal.publish.RowPages.Line;
import io.undercount.topology.internal.store.SentRowStore;
import io.undercount.topology.internal.store.SentRowStore.Digests;
import io.undercount.topology.internal.store.SentRowStore.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** Sends a subject's rows and contributions when they change, and deletes them when they no longer hold. */
final class RowPublisher {
    private final SentRowStore store;
    private final Encoder encoder;
    private final BiConsumer<String, Outgoing> out;

    RowPublisher(SentRowStore store, Encoder encoder, BiConsumer<String, Outgoing> out) {
        this.store = store;
        this.encoder = encoder;
        this.out = out;
    }

    /**
     * Encodes what has changed, which may fail, and returns the steps that send it. It removes from {@code sent} the
     * pages of format 1 that the job takes over.
     */
    List<Runnable> prepare(
            Subject subject, String job, Map<Page, Content> found, Map<String, Map<Page, Digests>> sent) {
        Map<Page, Digests> own = sent.getOrDefault(job, Map.of());
        Map<Page, Digests> unowned = job.equals(SentRowStore.NO_JOB) ? null : sent.get(SentRowStore.NO_JOB);
        Map<Page, Content> pages = new LinkedHashMap<>(found);
        own.keySet().forEach(page -> pages.putIfAbsent(page, Content.NONE));
        List<Runnable> steps = new ArrayList<>();
        pages.forEach((page, content) -> {
            Digests now = content.digests();
            Digests inherited = unowned == null ? null : unowned.remove(page);
            if (inherited != null) {
                steps.add(() -> store.replace(subject, SentRowStore.NO_JOB, page, inherited, Digests.NONE));
            }
            if (!now.equals(own.get(page))) {
                addChanges(
                        page,
                        content.lines(),
                        own.getOrDefault(page, requireNonNullElse(inherited, Digests.NONE)),
                        steps);
                steps.add(() -> store.replace(subject, job, page, own.getOrDefault(page, Digests.NONE), now));
            }
        });
        return steps;
    }

    private void addChanges(Page page, List<Line> lines, Digests sent, List<Runnable> steps) {
        Map<String, Long> before = sent.toMap();
        for (Line line : lines) {
            if (!Objects.equals(before.remove(line.key().substring(page.stem().length())), line.digest())) {
                Outgoing row = new Outgoing(page.topic(), line.wire().apply(encoder));
                steps.add(() -> out.accept(line.key(), row));
            }
        }
        before.keySet()
                .forEach(digits -> steps.add(() -> out.accept(page.stem() + digits, new Outgoing(page.topic(), null))));
    }
}
