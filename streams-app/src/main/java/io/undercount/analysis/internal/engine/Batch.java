package io.undercount.analysis.internal.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Subject;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Analyses reports without Kafka, from nothing. It keeps only what subjects pass to one another. */
public final class Batch {
    private final Runner runner;
    private final Reports reports;
    private final LocalDate today;
    private final long maxBytes;
    private final Map<Subject, SortedMap<String, byte[]>> received = new HashMap<>();
    private final Map<Subject, List<Contribution>> sent = new ConcurrentHashMap<>();
    private final AtomicLong bytes = new AtomicLong();

    private record Outcome<T>(T kept, List<Contribution> sent) {}

    /** The contributions may take {@code maxBytes}. */
    public Batch(Runner runner, Reports reports, LocalDate today, long maxBytes) {
        this.runner = runner;
        this.reports = reports;
        this.today = today;
        this.maxBytes = maxBytes;
    }

    /** With what the others have passed to it so far. */
    public SubjectState state(Subject subject) {
        return SubjectState.of(subject, reports.of(subject), received.getOrDefault(subject, new TreeMap<>()), today);
    }

    public Findings findings(Subject subject, List<ResultKind<?>> kinds) {
        return runner.run(state(subject), kinds).all(kinds);
    }

    /** Those that have reports, or have been passed anything. */
    public Set<Subject> subjects() {
        Set<Subject> subjects = new LinkedHashSet<>(reports.subjects());
        subjects.addAll(received.keySet());
        return subjects;
    }

    /**
     * Analyses subjects on all cores, and again whenever one is passed something new, until nothing changes. Returns what
     * is kept of each one's last findings.
     */
    public <T> List<T> run(Predicate<Subject> wanted, List<ResultKind<?>> kinds, Function<Findings, T> keep) {
        Map<Subject, T> kept = new HashMap<>();
        for (Set<Subject> due = subjects(); !due.isEmpty(); ) {
            Map<Subject, Outcome<T>> round = due.parallelStream()
                    .filter(wanted)
                    .collect(Collectors.toMap(subject -> subject, subject -> outcome(subject, kinds, keep)));
            due.clear();
            for (Map.Entry<Subject, Outcome<T>> each : round.entrySet()) {
                kept.put(each.getKey(), each.getValue().kept());
                deliver(
                        requireNonNullElse(
                                sent.put(each.getKey(), each.getValue().sent()), List.of()),
                        each.getValue().sent(),
                        due);
            }
        }
        return List.copyOf(kept.values());
    }

    private <T> Outcome<T> outcome(Subject subject, List<ResultKind<?>> kinds, Function<Findings, T> keep) {
        Findings findings = findings(subject, kinds);
        if (bytes.addAndGet(sizeOf(findings.contributions()) - sizeOf(sent.getOrDefault(subject, List.of())))
                > maxBytes) {
            throw new BadSettingException(
                    "analysing all regions again takes more than a quarter of the heap; raise -Xmx in JAVA_OPTS");
        }
        return new Outcome<>(keep.apply(findings), findings.contributions());
    }

    private static long sizeOf(List<Contribution> contributions) {
        return contributions.stream().mapToLong(each -> each.value().length).sum();
    }

    private void deliver(List<Contribution> before, List<Contribution> now, Set<Subject> due) {
        Set<String> standing = now.stream().map(Contribution::key).collect(Collectors.toSet());
        for (Contribution old : before) {
            if (!standing.contains(old.key())) {
                requireNonNull(received.get(old.to())).remove(old.name());
                due.add(old.to());
            }
        }
        for (Contribution each : now) {
            Map<String, byte[]> inbox = received.computeIfAbsent(each.to(), subject -> new TreeMap<>());
            if (!Arrays.equals(inbox.put(each.name(), each.value()), each.value())) {
                due.add(each.to());
            }
        }
    }
}
