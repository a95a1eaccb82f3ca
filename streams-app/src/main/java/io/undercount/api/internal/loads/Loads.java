package io.undercount.api.internal.loads;

import io.micronaut.http.HttpStatus;
import io.undercount.analysis.internal.Methods;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.api.Problem;
import io.undercount.api.access.Caller;
import io.undercount.api.access.Roles;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.avro.Rejected;
import io.undercount.connectors.ReportSink;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.topology.Intake;
import io.undercount.topology.Pipeline;
import io.undercount.topology.ServiceException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends loads, and previews them. All that it knows is in Kafka, so any instance can do any of it. */
public final class Loads {
    public static final Setting<Integer> EXPIRY = Setting.integer(
            "loads.expire-seconds",
            3600,
            10,
            86_400,
            "When the rows of a load that was never finished are dropped. A load must be sent in half that time.");

    /** Starts the name under which a configured source loads. */
    public static final String SOURCE = "source:";

    private static final Logger LOG = LoggerFactory.getLogger(Loads.class);
    private static final DateTimeFormatter ID =
            DateTimeFormatter.ofPattern("yyyyMMdd-HHmmssSSS").withZone(ZoneOffset.UTC);

    /** How long a receipt waits for earlier loads, so that a large one holds up no other feeder for longer. */
    private static final Duration FOR_EARLIER_LOADS = Duration.ofSeconds(10);

    private static final Duration FOR_THE_VIEW = Duration.ofSeconds(30);

    private final Intake intake;
    private final Pipeline pipeline;
    private final ResultView view;
    private final Methods methods;
    private final Duration expiry;
    private final KeyLocks inFlight = new KeyLocks();

    public Loads(Intake intake, Pipeline pipeline, ResultView view, Methods methods, Settings settings) {
        this.intake = intake;
        this.pipeline = pipeline;
        this.view = view;
        this.methods = methods;
        expiry = Duration.ofSeconds(settings.get(EXPIRY));
    }

    /** The same rows, with those that the service would not take among the rejects. */
    public Submission checked(Submission given) {
        Instant now = Instant.now();
        AtomicBoolean allPassed = new AtomicBoolean();
        return new Submission(given.source(), given.sha256(), given.by(), given.datedAt(), given.details(), sink -> {
            // A load is read three times, and rows that have passed once need no second check.
            if (allPassed.get()) {
                given.rows().accept(sink);
                return;
            }
            AtomicBoolean failed = new AtomicBoolean();
            Consumer<Rejected> failures = row -> {
                failed.set(true);
                sink.reject(row);
            };
            given.rows()
                    .accept(ReportSink.of(
                            report -> methods.knownRegions().sift(report, given.source(), now, sink::accept, failures),
                            sink::reject));
            allPassed.set(!failed.get());
        });
    }

    /** The receipt that a load would get. It must have been {@linkplain #checked checked}. */
    public Load preview(Submission submission, Consumer<ValueChange> changes) {
        return receipt(submission, changes).load();
    }

    private record Receipt(Load load, Predicate<Report> mustBeSent) {}

    private Receipt receipt(Submission submission, Consumer<ValueChange> changes) {
        Instant deadline = Instant.now().plus(FOR_EARLIER_LOADS);
        view.catchUp(Catalogue.LOADS, deadline);
        // Only loads that were recorded before the wait are sure to be stored after it.
        List<Load> repeatable = all(earlier -> Objects.equals(earlier.getBy(), submission.by()));
        List<String> advice = new ArrayList<>();
        boolean stored = pipeline.awaitStored(deadline) && view.catchUp(deadline);
        if (!stored) {
            advice.add("Earlier reports were still being taken in, so some rows that are counted as new may not be.");
        }
        all(load -> load.getState() == LoadState.LOADED && load.getSha256().equals(submission.sha256())).stream()
                .reduce((earlier, later) -> later)
                .ifPresent(same -> advice.add("The same bytes were loaded before, at %s, as the load %s."
                        .formatted(same.getAt(), same.getLoadId())));
        Load receipt = Load.newBuilder()
                .setLoadId("")
                .setSource(Rows.printable(submission.source()))
                .setSha256(submission.sha256())
                .setBy(submission.by())
                .setDatedAt(submission.datedAt())
                .setAt(Instant.now())
                .setState(LoadState.PREVIEW)
                .setAdvice(advice)
                .setNotes(submission.details().notes())
                .build();
        Repeats repeats = new Repeats(view.reports(), stored ? repeatable : List.of());
        new Receipts(view.reports(), methods)
                .fill(receipt, submission.rows(), view.firstFields(Catalogue.INVENTORIES), changes, repeats);
        return new Receipt(receipt, repeats.settle(receipt));
    }

    /** Returns once Kafka has every row, and the record that puts them in force. If it throws, none or all are in force. */
    public Load load(Submission submission) {
        return load(submission, null, null);
    }

    /** The same. Under a key that the sender has used before, it gives that load's receipt, and loads nothing. */
    public Load loadOnce(Submission submission, @Nullable String key, Caller caller) {
        if (key == null) {
            return load(submission, null, caller);
        }
        return inFlight.alone(submission.by() + "/" + key, () -> {
            catchUpWithLoads();
            return all(load -> key.equals(load.getIdempotencyKey())
                            && Objects.equals(load.getBy(), submission.by())
                            && load.getState() != LoadState.EXPIRED)
                    .stream()
                    .findFirst()
                    .map(earlier -> repeated(earlier, submission))
                    .orElseGet(() -> load(submission, key, caller));
        });
    }

    private static Load repeated(Load earlier, Submission again) {
        if (!earlier.getSha256().equals(again.sha256())) {
            throw new Problem(
                    HttpStatus.UNPROCESSABLE_ENTITY,
                    "this idempotency key was used for another file, in the load " + earlier.getLoadId());
        }
        if (earlier.getState() == LoadState.SENDING) {
            throw new Problem(
                    HttpStatus.CONFLICT,
                    "the load %s has this idempotency key, and is not in force: it is still being sent, or its sending broke off. If it stays so, send the file under a new key"
                            .formatted(earlier.getLoadId()));
        }
        return earlier;
    }

    /** A source has no caller. */
    private Load load(Submission submission, @Nullable String key, @Nullable Caller caller) {
        boolean sharesPlan = caller != null
                && caller.roles().contains(Roles.MANAGE)
                && caller.regions() == null
                && caller.parents() == null;
        Receipt receipt = receipt(submission, change -> {});
        Load load = receipt.load();
        load.setIdempotencyKey(key);
        load.setByName(caller == null || caller.readableName().equals(caller.name()) ? null : caller.readableName());
        load.setPlanKey(KeptPlans.keyOf(submission, sharesPlan));
        load.setPlan(submission.details().plan());
        load.setAt(Instant.now());
        load.setLoadId("%s-%04x"
                .formatted(ID.format(load.getAt()), ThreadLocalRandom.current().nextInt(1 << 16)));
        load.setState(LoadState.SENDING);
        intake.record(load);
        Intake.Delivery delivery = intake.delivery(load.getLoadId());
        submission
                .rows()
                .accept(ReportSink.of(
                        report ->
                                Optional.of(report).filter(receipt.mustBeSent()).ifPresent(delivery::accept),
                        row -> {
                            // The place is a reject's key, and many loads have one name.
                            row.setPlace(row.getPlace() + sentAt(load));
                            row.setLoadId(load.getLoadId());
                            delivery.reject(row);
                        }));
        delivery.complete();
        // Any later, and another instance might be about to let it expire.
        if (Instant.now().isAfter(load.getAt().plus(expiry.dividedBy(2)))) {
            throw new ServiceException(
                    "the load took too long, and none of it is in force; see the setting " + EXPIRY.key());
        }
        load.setState(LoadState.LOADED);
        intake.record(load);
        LOG.info("Loaded {} as {}: {} rows", load.getSource(), load.getLoadId(), load.getRows());
        return load;
    }

    static String sentAt(Load load) {
        return " (sent " + load.getAt().truncatedTo(ChronoUnit.MILLIS) + ")";
    }

    /** Waits until this instance has all that Kafka has now. */
    public void catchUp() {
        if (!view.catchUp(Instant.now().plus(FOR_THE_VIEW))) {
            throw new ServiceException("this instance is still catching up");
        }
    }

    /** The same for loads alone, which is quick even during a back-fill. */
    public void catchUpWithLoads() {
        if (!view.catchUp(Catalogue.LOADS, Instant.now().plus(FOR_THE_VIEW))) {
            throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, "this instance is still catching up");
        }
    }

    public List<Load> all(Predicate<Load> wanted) {
        List<Load> loads = new ArrayList<>();
        view.each(Catalogue.LOADS, load -> {
            if (wanted.test(load)) {
                loads.add(load);
            }
        });
        return loads;
    }

    /** Changes whenever any load does. */
    public Object version() {
        return view.positions(Catalogue.LOADS);
    }

    /** What a caller's own loads are known by. */
    public static @Nullable String nameOf(Caller caller) {
        return caller.name().isEmpty() ? null : caller.name();
    }

    public static @Nullable String readableNameOf(Caller caller) {
        return caller.name().isEmpty() ? null : caller.readableName();
    }

    /** Whether a report's series has been erased since a time. */
    public BiPredicate<Report, Instant> erasedSince() {
        BiPredicate<Observation, Instant> erased = pipeline.erasures().since();
        return (report, time) -> erased.test(Observations.of(report), time);
    }

    public void awaitStored() {
        if (!pipeline.awaitStored(Instant.now().plus(FOR_THE_VIEW))) {
            throw new ServiceException("earlier reports are still being taken in");
        }
        catchUp();
    }

    /** A move takes a region out of a sum that its feeder may have no right to. */
    public void checkParents(Submission submission, Caller caller) {
        if (caller.regions() != null && caller.parents() == null) {
            awaitStored();
            new Receipts(view.reports(), methods).firstMove(submission.rows()).ifPresent(move -> {
                throw new Problem(
                        HttpStatus.FORBIDDEN,
                        move + " To move a region, " + caller.readableName()
                                + " needs 'parents'; no row of this request was taken");
            });
        }
    }

    /** Lets abandoned loads expire, until it is interrupted. One instance should do this. */
    public void expireAbandoned() throws InterruptedException {
        while (true) {
            Thread.sleep(expiry.dividedBy(10).toMillis());
            Instant oldest = Instant.now().minus(expiry);
            catchUp();
            for (Load load : all(
                    each -> each.getState() == LoadState.SENDING && each.getAt().isBefore(oldest))) {
                load.setState(LoadState.EXPIRED);
                intake.record(load);
            }
        }
    }
}
