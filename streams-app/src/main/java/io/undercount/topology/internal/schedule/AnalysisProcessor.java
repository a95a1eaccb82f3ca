package io.undercount.topology.internal.schedule;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.SeriesKey;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.analysis.silence.Silence;
import io.undercount.schemas.Feed;
import io.undercount.topology.PatientCodec;
import io.undercount.topology.internal.Initializer;
import io.undercount.topology.internal.InputPressure;
import io.undercount.topology.internal.LargeValues;
import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.StageMetrics;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.Wiring;
import io.undercount.topology.internal.ingest.BackfillDetector;
import io.undercount.topology.internal.publish.Cause;
import io.undercount.topology.internal.publish.Outcome;
import io.undercount.topology.internal.publish.OutcomePublisher;
import io.undercount.topology.internal.store.ContributionStore;
import io.undercount.topology.internal.store.DirtySubjects;
import io.undercount.topology.internal.store.LoadStore;
import io.undercount.topology.internal.store.ReportLedger;
import io.undercount.topology.internal.store.ReportStore;
import io.undercount.topology.internal.store.SentAlertStore;
import io.undercount.topology.internal.store.SentRowStore;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Stores what arrives for each subject, and analyses the subjects that changed, in short turns. */
public final class AnalysisProcessor extends ContextualProcessor<String, SubjectMessage, String, Outgoing> {
    public static final List<String> STORES = List.of(
            ReportStore.NAME,
            ContributionStore.NAME,
            DirtySubjects.NAME,
            SentRowStore.NAME,
            SentAlertStore.NAME,
            LoadStore.NAME);

    private static final Duration BETWEEN_TURNS = Duration.ofMillis(10);
    private static final Duration TURN = Duration.ofMillis(40);
    private static final Duration SLOW = Duration.ofSeconds(1);

    private static final int MOST_TURNS_GIVEN_UP = 10;
    private static final Duration BETWEEN_CLOCK_CHECKS = Duration.ofMinutes(10);

    /** A feed, a scenario or a large parent hears from many series, so it waits for more news before it is analysed. */
    private static final long REST_MS = 2_000;

    private final Analysis analysis;
    private final long fingerprint;
    private final PatientCodec codec;
    private final StageMetrics metrics;
    private final List<BackfillDetector> backfills;
    private final InputPressure pressure;

    private ReportStore reports;
    private ContributionStore contributions;
    private SentRowStore sent;
    private DirtySubjects dirty;
    private ReportLedger ledger;
    private QuietPeriods quiet;
    private WaitingBarriers barriers;
    private BackgroundAnalyses background;
    private OutcomePublisher publisher;
    private Cancellable clockChecks;
    private @Nullable Cancellable turns;
    private int turnsToGiveUp;
    private boolean settingsChecked;
    private @Nullable LocalDate clockChecked;

    /** Changes whenever a contribution is sent, and when the task starts anew. */
    private long contributionMark;

    public AnalysisProcessor(
            Analysis analysis,
            PatientCodec codec,
            StageMetrics metrics,
            BackfillDetector ofInstance,
            InputPressure pressure) {
        backfills = List.of(BackfillDetector.ofTask(), ofInstance);
        this.metrics = metrics;
        this.analysis = analysis;
        fingerprint = LargeValues.digest(Utils.utf8(analysis.fingerprint()));
        this.codec = codec;
        this.pressure = pressure;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Outgoing> context) {
        super.init(context);
        reports = new ReportStore(context);
        contributions = new ContributionStore(context);
        sent = new SentRowStore(context);
        dirty = new DirtySubjects(context, metrics);
        ledger = new ReportLedger(context, reports, this::markDirty);
        quiet = new QuietPeriods();
        barriers = new WaitingBarriers(dirty, quiet);
        publisher = new OutcomePublisher(context, codec, analysis.methods().timeliness(), metrics, this::send);
        background = new BackgroundAnalyses();
        // A task that is revived keeps its processor, which must forget what has been rolled back.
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
        pressure.noteRecord(now);
        backfills.forEach(backfill -> backfill.count(record.value().reports(), now));
        if (record.value() instanceof SubjectMessage.Contributed contributed) {
            String subject = SubjectMessage.subjectKey(record.key());
            if (subject.startsWith(Subject.Kind.REGION.name()) && (quiet.has(subject) || !dirty.has(subject))) {
                quiet.heard(subject, now);
            }
            markReceiver(subject, record.key(), contributed.value(), now);
            contributions.put(record.key(), contributed.value());
        } else if (record.value() instanceof SubjectMessage.Barrier barrier) {
            ledger.file();
            barriers.add(record.key(), barrier.amongContributions(), ledger.loadsInHand());
        } else {
            ledger.take(record.value(), now);
            if (record.value() instanceof SubjectMessage.Erasure erasure) {
                String subject = SubjectMessage.subjectKey(erasure.prefix());
                dirty.setErased(subject, subject.equals(erasure.prefix()) || dirty.isErased(subject));
                markDirty(subject, now);
            }
        }
        keepTurning();
    }

    /** A new child is missing from the other measure's sum. All jobs may have been put off for one that comes in parts. */
    private void markReceiver(String subject, String key, byte @Nullable [] value, long now) {
        SeriesContribution.weeklyMeasureOf(key.substring(subject.length()))
                .filter(measure -> value != null && LargeValues.isWhole(key, value) && contributions.has(key))
                .ifPresentOrElse(
                        measure -> dirty.add(
                                subject, new SeriesKey(Subject.of(subject).name(), Feed.SARI, measure, null), now),
                        () -> dirty.add(subject, now));
        background.inputChanged(subject, dirty.nextTicket());
    }

    private void markDirty(String subject, long now) {
        dirty.add(subject, now);
        background.inputChanged(subject, dirty.nextTicket());
    }

    private void markDirty(String subject, SeriesKey series) {
        quiet.end(subject);
        dirty.add(subject, series, ledger.waitingSince(context().currentSystemTimeMs()));
        background.inputChanged(subject, dirty.nextTicket());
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
                    .map(Silence::subject)
                    .filter(contributions::hasAny)
                    .forEach(feed -> markDirty(feed.key(), now));
        }
    }

    /** Turns run only while there is work, because each makes Kafka Streams commit a transaction. */
    private void keepTurning() {
        if (turns == null) {
            turns = context().schedule(BETWEEN_TURNS, PunctuationType.WALL_CLOCK_TIME, this::turn);
        }
    }

    private void turn(long now) {
        if (turnsToGiveUp > 0 && pressure.isHigh(now)) {
            turnsToGiveUp--;
            return;
        }
        long start = System.nanoTime();
        checkSettings(now);
        checkClock(now);
        // No subject is analysed without the reports that have come for it.
        ledger.advanceUntil(System.nanoTime() + TURN.toNanos());
        if (!isHeld(ledger.waitingSince(now), now) || due(now, subject -> false) != null) {
            ledger.file();
        }
        long deadline = System.nanoTime() + TURN.toNanos();
        analyseUntil(deadline, now);
        turnsToGiveUp = System.nanoTime() < deadline ? 0 : MOST_TURNS_GIVEN_UP;
        barriers.answer(
                ledger.loadsInHand(),
                key -> send(
                        key,
                        new Outgoing(
                                Wiring.BARRIER_ACKS,
                                Packer.versioned().number(contributionMark).toBytes())));
        if (dirty.isEmpty() && ledger.isIdle()) {
            stopTurning();
        }
        metrics.timeTurn(System.nanoTime() - start);
    }

    private void analyseUntil(long deadline, long now) {
        LocalDate today = Timeliness.dayOf(now);
        TurnAnalyses running = new TurnAnalyses();
        while (true) {
            DirtySubjects.Entry due = running.isFull() || System.nanoTime() >= deadline ? null : due(now, running::has);
            if (due != null) {
                attend(due, today, running);
            } else if (running.isEmpty()) {
                return;
            } else {
                TurnAnalyses.Done done = running.take();
                if (done.took().compareTo(SLOW) > 0) {
                    background.noteHeavy(done.due().subject());
                }
                finish(done.due(), done.outcome(), today);
            }
        }
    }

    private void stopTurning() {
        if (turns != null) {
            turns.cancel();
            turns = null;
        }
    }

    /** The next subject to analyse. Nothing is held back while someone waits at a barrier. */
    private DirtySubjects.@Nullable Entry due(long now, Predicate<String> begun) {
        boolean awaited = barriers.awaitResults();
        DirtySubjects.Entry next = dirty.oldestExcept(entry -> begun.test(entry.subject())
                || background.isBusyFor(entry)
                || ledger.isHalfWay(entry.subject())
                || (quiet.mustWait(entry.subject(), now) && !barriers.follow(entry))
                || (!awaited && now - entry.since() < REST_MS && hearsFromMany(entry)));
        return next == null || (!awaited && isHeld(next.since(), now)) ? null : next;
    }

    private boolean hearsFromMany(DirtySubjects.Entry entry) {
        return entry.is(Subject.Kind.FEED) || entry.is(Subject.Kind.SCENARIO) || background.isHeavy(entry.subject());
    }

    private boolean isHeld(long since, long now) {
        return backfills.stream().anyMatch(backfill -> backfill.holds(since, now));
    }

    private void attend(DirtySubjects.Entry due, LocalDate today, TurnAnalyses running) {
        String key = due.subject();
        quiet.end(key);
        if (background.has(key)) {
            finish(due, background.take(key), today);
            return;
        }
        SubjectRun run =
                new SubjectRun(analysis.methods(), fingerprint, Subject.of(key), dirty.changedSeries(key), sent);
        if (!run.load(reports, contributions)) {
            dirty.remove(key);
        } else if (run.isHeavy() || background.isHeavy(key)) {
            background.noteHeavy(key);
            if (!background.isBusyFor(due)) {
                background.start(due, () -> run.run(today));
            }
        } else {
            running.start(due, () -> run.run(today));
        }
    }

    private void finish(DirtySubjects.Entry due, Outcome outcome, LocalDate today) {
        String key = due.subject();
        Optional<Long> again = background.ticketForAnother(key);
        boolean erased = again.isEmpty() && dirty.isErased(key);
        if (erased) {
            dirty.setErased(key, false);
        }
        Cause cause = erased ? Cause.ERASURE : dirty.isForReanalysis(key) ? Cause.REANALYSIS : Cause.REPORTS;
        boolean alerted = publisher.publish(outcome, cause, today);
        metrics.timeAnalysis(Math.max(0, System.currentTimeMillis() - due.since()), alerted);
        dirty.remove(key);
        again.ifPresent(ticket -> dirty.add(new DirtySubjects.Entry(key, ticket, due.since())));
    }

    @Override
    public void close() {
        stopTurning();
        clockChecks.cancel();
        dirty.putAside();
        background.close();
    }

    private void send(String key, Outgoing outgoing) {
        boolean contribution = outgoing.topic().equals(Wiring.CONTRIBUTIONS);
        contributionMark += contribution ? 1 : 0;
        Record<String, Outgoing> record = new Record<>(key, outgoing, context().currentSystemTimeMs());
        outgoing.headers().forEach(name -> record.headers().add(name, new byte[0]));
        context().forward(record, contribution ? Wiring.CONTRIBUTIONS_OUT : Wiring.RESULTS_OUT);
    }
}
