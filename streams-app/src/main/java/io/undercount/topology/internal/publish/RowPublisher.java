package io.undercount.topology.internal.publish;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Subject;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.store.SentRowStore;
import io.undercount.topology.internal.store.SentRowStore.Digests;
import io.undercount.topology.internal.store.SentRowStore.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;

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
     * Encodes what has changed, which may fail, and returns the steps that send it.
     *
     * @param sent all that the subject's jobs have sent, unless the result is partial. The pages of format 1 that the job takes over are removed from it.
     */
    List<Runnable> prepare(Subject subject, String job, JobResult result, Map<String, Map<Page, Digests>> sent) {
        Map<Page, Digests> own = result.partial ? Map.of() : sent.getOrDefault(job, Map.of());
        Map<Page, Digests> unowned = job.equals(SentRowStore.NO_JOB) ? null : sent.get(SentRowStore.NO_JOB);
        Map<Page, List<JobResult.Line>> pages = new LinkedHashMap<>(result.pages);
        own.keySet().forEach(page -> pages.putIfAbsent(page, List.of()));
        List<Runnable> steps = new ArrayList<>();
        pages.forEach((page, lines) -> {
            Digests stored = result.partial ? store.get(subject, job, page) : own.getOrDefault(page, Digests.NONE);
            Digests inherited = unowned == null ? null : unowned.remove(page);
            if (inherited != null) {
                steps.add(() -> store.replace(subject, SentRowStore.NO_JOB, page, inherited, Digests.NONE));
            }
            Digests now = addChanges(
                    page,
                    lines,
                    (inherited != null && stored.equals(Digests.NONE) ? inherited : stored).toMap(),
                    result.partial,
                    steps);
            if (!now.equals(stored)) {
                steps.add(() -> store.replace(subject, job, page, stored, now));
            }
        });
        return steps;
    }

    /** Returns what the page then has. Of two lines with one key, the later stands. */
    private Digests addChanges(
            Page page, List<JobResult.Line> lines, Map<String, Long> before, boolean partial, List<Runnable> steps) {
        Map<String, Long> after = partial ? new LinkedHashMap<>(before) : new LinkedHashMap<>();
        for (JobResult.Line line : lines) {
            String digits = line.key().substring(page.stem().length());
            Function<Encoder, byte[]> wire = line.wire();
            if (wire == null) {
                after.remove(digits);
            } else if (!Objects.equals(
                    requireNonNullElse(after.put(digits, line.digest()), before.getOrDefault(digits, ~line.digest())),
                    line.digest())) {
                Outgoing row = new Outgoing(page.topic(), wire.apply(encoder));
                steps.add(() -> out.accept(line.key(), row));
            }
        }
        before.keySet().stream()
                .filter(digits -> !after.containsKey(digits))
                .forEach(digits -> steps.add(() -> out.accept(page.stem() + digits, new Outgoing(page.topic(), null))));
        return Digests.of(after);
    }
}
