package io.undercount.topology.internal.schedule;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Changes;
import io.undercount.analysis.internal.series.SeriesHeartbeat;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Rejected;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Topic;
import io.undercount.topology.internal.Initializer;
import io.undercount.topology.internal.InputPressure;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.RetryingCodec;
import io.undercount.topology.internal.StageMetrics;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.ingest.BackfillDetector;
import io.undercount.topology.internal.publish.Cause;
import io.undercount.topology.internal.publish.Outcome;
import io.undercount.topology.internal.publish.OutcomePublisher;
import io.undercount.topology.internal.store.CheckpointStore;
import io.undercount.topology.internal.store.ContributionStore;
import io.undercount.topology.internal.store.DirtySubjects;
import io.undercount.topology.internal.store.LoadStore;
import io.undercount.topology.internal.store.ReportLedger;
import io.undercount.topology.internal.store.ReportStore;
import io.undercount.topology.internal.store.SentAlertStore;
import io.undercount.topology.internal.store.SentRowStore;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Stores what arrives for each subject, and analyses the subjects that changed, in short turns. */
public final class AnalysisProcessor extends ContextualProcessor<String, SubjectMessage, String, Outgoing> {
    /** Those that have changelogs. It also needs the {@link CheckpointStore}. */
    public static final List<String> STORES = List.of(
            ReportStore.NAME,
            ContributionStore.NAME,
            DirtySubjects.NAME,
            SentRowStore.NAME,
            SentAlertStore.NAME,
            LoadStore.NAME);

    private static final Duration BETWEEN_TURNS = Duration.ofMillis(10);
    private static final Duration TURN = Duration.ofMillis(40);
    private static final int MAX_TURNS_GIVEN_UP = 10;
    private static final Duration BETWEEN_CLOCK_CHECKS = Duration.ofMinutes(10);

    private final Analysis analysis;
    private final RetryingCodec codec;
    private final StageMetrics metrics;
    private final Instance instance;
    private final List<BackfillDetector> backfills;

    /** The contributions of the analysis that is being published. */
    private final List<Record<String, Outgoing>> contributed = new ArrayList<>();

    private int task;
    private ReportStore reports;
    private ContributionStore contributions;
    private CheckpointStore checkpoints;
    private DirtySubjects dirty;
    private ReportLedger ledger;
    private ContributionBatches batches;
    private WaitingBarriers barriers;
    private BackgroundAnalyses background;
    private Schedule schedule;
    private OutcomePublisher publisher;
    private Cancellable clockChecks;
    private @Nullable Cancellable turns;
    private int turnsToGiveUp;
    private boolean settingsChecked;
    private @Nullable LocalDate clockChecked;

    /** Changes whenever a contribution is sent, and when the task starts anew. */
    private long contributionMark;

    /** What all tasks of an instance share. Subjects are spread over {@code partitions}. */
    public record Instance(
            BackfillDetector backfill, InputPressure pressure, InstanceBacklog backlog, int partitions) {}

    public AnalysisProcessor(Analysis analysis, RetryingCodec codec, StageMetrics metrics, Instance instance) {
        this.analysis = analysis;
        this.codec = codec;
        this.metrics = metrics;
        this.instance = instance;
        backfills = List.of(BackfillDetector.ofTask(), instance.backfill());
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Outgoing> context) {
        super.init(context);
        task = context.taskId().partition();
        reports = new ReportStore(context);
        contributions = new ContributionStore(context);
        checkpoints = new CheckpointStore(context);
        dirty = new DirtySubjects(context, metrics);
        ledger = new ReportLedger(context, reports, dirty, instance.partitions(), this::reject);
        batches = new ContributionBatches(task, instance.partitions());
        barriers = new WaitingBarriers(dirty);
        background = new BackgroundAnalyses();
        schedule = new Schedule(dirty, ledger, background, barriers, batches, backfills, instance.backlog());
        publisher = new OutcomePublisher(context, codec, analysis.methods().timeliness(), metrics, this::send);
        // A task that is revived keeps its processor, which must forget what has been rolled back.
        contributed.clear();
        settingsChecked = false;
        clockChecked = null;
        contributionMark = ThreadLocalRandom.current().nextLong();
        keepTurning();
        clockChecks = context.schedule(BETWEEN_CLOCK_CHECKS, PunctuationType.WALL_CLOCK_TIME, now -> keepTurning());
    }

    @Override
    public void process(Record<String, SubjectMessage> record) {
        long now = context().currentSystemTimeMs();
        checkSettings(now);
        instance.pressure().noteRecord(now);
        backfills.forEach(backfill -> backfill.count(record.value().reports(), now));
        if (record.value() instanceof SubjectMessage.Contributed contribution) {
            String subject = SubjectMessage.subjectKey(record.key());
            batches.received(subject, record.headers(), now);
            Changes changes = dirty.add(subject, true, now);
            contributions.put(record.key(), contribution.value(), changes);
            if (record.headers().lastHeader(Catalogue.ERASED_HEADER) != null) {
                dirty.setErased(subject, true);
                changes.addAll();
            }
        } else if (record.value() instanceof SubjectMessage.BatchEnd end) {
            batches.ended(end.sender());
            schedule.announce(task, now);
        } else if (record.value() instanceof SubjectMessage.Barrier) {
            ledger.file();
            barriers.add(record.key(), ledger.loadsInHand());
        } else {
            ledger.take(record.value(), schedule.isHeld(now, now), now);
            schedule.announce(task, now);
        }
        keepTurning();
    }

    private void checkSettings(long now) {
        if (!settingsChecked && dirty.adopt(analysis.fingerprint())) {
            reports.subjects().forEach(subject -> dirty.addForReanalysis(subject, now));
            contributions.subjects().forEach(subject -> dirty.addForReanalysis(subject, now));
        }
        settingsChecked = true;
    }

    /** Silence is counted in days, so the feeds are looked at again on each new one. */
    private void checkClock(long now) {
        if (!Timeliness.dayOf(now).equals(clockChecked)) {
            clockChecked = Timeliness.dayOf(now);
            Stream.of(Feed.values())
                    .map(SeriesHeartbeat::subjectOf)
                    .filter(contributions::hasAny)
                    .forEach(feed -> dirty.add(feed.key(), true, now).addAll());
        }
    }

    /** Turns run only while there is work, because each makes Kafka Streams commit a transaction. */
    private void keepTurning() {
        if (turns == null) {
            turns = context().schedule(BETWEEN_TURNS, PunctuationType.WALL_CLOCK_TIME, this::turn);
        }
    }

    private void stopTurning() {
        if (turns != null) {
            turns.cancel();
            turns = null;
        }
    }

    private void turn(long now) {
        if (turnsToGiveUp > 0 && instance.pressure().isHigh(now)) {
            turnsToGiveUp--;
            return;
        }
        long start = System.nanoTime();
        checkSettings(now);
        checkClock(now);
        // No subject is analysed without the reports that have come for it.
        ledger.advanceUntil(System.nanoTime() + TURN.toNanos());
        if (!schedule.isHeld(ledger.pendingSince(now), now) || schedule.next(now) != null) {
            ledger.file();
        }
        long deadline = System.nanoTime() + TURN.toNanos();
        for (DirtySubjects.Entry due = schedule.next(now);
                due != null;
                due = System.nanoTime() < deadline ? schedule.next(now) : null) {
            long begun = System.nanoTime();
            attend(due, now);
            instance.backlog().noteAnalysis(due, System.nanoTime() - begun, now);
        }
        turnsToGiveUp = System.nanoTime() < deadline ? 0 : MAX_TURNS_GIVEN_UP;
        schedule.announce(task, now);
        batches.end(
                instance.backlog(),
                key -> context()
                        .forward(record(key, new Outgoing(Wiring.CONTRIBUTIONS, null)), Wiring.CONTRIBUTIONS_OUT));
        barriers.answer(
                ledger.loadsInHand(),
                key -> send(
                        key,
                        new Outgoing(
                                Wiring.BARRIER_ACKS,
                                Packer.versioned().number(contributionMark).toBytes())));
        if (dirty.isEmpty() && ledger.isIdle() && !batches.hasOpen()) {
            stopTurning();
        }
        metrics.timeTurn(System.nanoTime() - start);
    }

    private void attend(DirtySubjects.Entry due, long now) {
        if (background.has(due.subject)) {
            finish(due, background.take(due.subject), now);
            return;
        }
        batches.forget(due.subject);
        SubjectRun run = new SubjectRun(
                analysis.methods().runner(),
                Subject.of(due.subject),
                due.changes(),
                Timeliness.dayOf(now),
                reports,
                contributions,
                checkpoints);
        try {
            if (background.isHeavy(due)) {
                background.start(due, run.later());
                due.begin();
            } else {
                finish(due, background.timed(due.subject, run::now), now);
            }
        } catch (SubjectRun.TooHeavyException e) {
            background.noteHeavy(due.subject);
        } catch (LargeValues.IncompleteException e) {
            // The contribution's last part will make all its jobs due.
            checkpoints.clear(due.subject);
            dirty.finish(due, now);
        }
    }

    private void finish(DirtySubjects.Entry due, Outcome outcome, long now) {
        boolean erased = outcome.whole() && !due.isOutdated() && dirty.isErased(due.subject);
        if (erased) {
            dirty.setErased(due.subject, false);
        }
        Cause cause = erased
                ? Cause.ERASURE
                : outcome.whole() && dirty.isForReanalysis(due.subject) ? Cause.REANALYSIS : Cause.REPORTS;
        boolean alerted = publisher.publish(outcome, cause, Timeliness.dayOf(now));
        sendContributions(due.stage() != DirtySubjects.Stage.REPORTED, erased && due.is(Subject.Kind.REGION));
        // A job that has failed has sent nothing, so the next analysis must not build on this one.
        if (outcome.failures().isEmpty()) {
            checkpoints.apply(outcome.subject(), outcome.checkpoints());
        } else {
            checkpoints.clear(due.subject);
        }
        metrics.timeAnalysis(Math.max(0, System.currentTimeMillis() - due.since), alerted);
        dirty.finish(due, now);
    }

    private void send(String key, Outgoing outgoing) {
        if (outgoing.topic().equals(Wiring.CONTRIBUTIONS)) {
            contributed.add(record(key, outgoing));
        } else {
            context().forward(record(key, outgoing), Wiring.RESULTS_OUT);
        }
    }

    private void reject(Rejected row) {
        Topic<Rejected> topic = Catalogue.REJECTED.topic();
        send(Catalogue.REJECTED.keyOf(row), new Outgoing(topic.name(), codec.encode(topic, row)));
    }

    /** An erased region's outlook has alerts of its own to erase. */
    private void sendContributions(boolean follower, boolean erased) {
        Map<String, Integer> left = new HashMap<>();
        contributed.forEach(record -> left.merge(SubjectMessage.subjectKey(record.key()), 1, Integer::sum));
        for (Record<String, Outgoing> record : contributed) {
            if (record.key().startsWith(Subject.Kind.REGION.name())) {
                batches.mark(
                        record, follower, left.merge(SubjectMessage.subjectKey(record.key()), -1, Integer::sum) > 0);
            }
            if (erased && record.key().startsWith(Subject.Kind.OUTLOOK.name())) {
                record.headers().add(Catalogue.ERASED_HEADER, new byte[0]);
            }
            contributionMark++;
            context().forward(record, Wiring.CONTRIBUTIONS_OUT);
        }
        contributed.clear();
    }

    private Record<String, Outgoing> record(String key, Outgoing outgoing) {
        Record<String, Outgoing> record = new Record<>(key, outgoing, context().currentSystemTimeMs());
        outgoing.headers().forEach(name -> record.headers().add(name, new byte[0]));
        return record;
    }

    @Override
    public void close() {
        stopTurning();
        clockChecks.cancel();
        dirty.putAside();
        background.close();
        instance.backlog().remove(task);
    }
}
