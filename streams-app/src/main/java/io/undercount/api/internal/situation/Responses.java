package io.undercount.api.internal.situation;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpStatus;
import io.undercount.api.Problem;
import io.undercount.api.access.Caller;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Acknowledgement;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Mute;
import io.undercount.avro.Note;
import io.undercount.avro.Severity;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.schemas.internal.AlertCourse;
import io.undercount.topology.Intake;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Acknowledges alerts, and sets and lifts mutes. They are kept in Kafka, so all instances share them. */
public final class Responses {
    private static final Logger LOG = LoggerFactory.getLogger(Responses.class);
    private static final int MOST_NOTE_CHARS = 1_000;
    private static final int MOST_NOTES = 50;

    private final ResultView view;
    private final Intake intake;
    private final Loads loads;

    public Responses(ResultView view, Intake intake, Loads loads) {
        this.view = view;
        this.intake = intake;
        this.loads = loads;
    }

    /** If the caller names the severity that was {@code seen}, it must still be the alert's. */
    public Acknowledgement acknowledge(String alertId, String note, @Nullable Severity seen, Caller caller) {
        loads.catchUp();
        Alert alert = view.find(Catalogue.ALERTS, alertId)
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND,
                        "there is no alert " + alertId + "; see 'undercount query alerts --fields alert_id,summary'"));
        checkMayManage(alert.getRegion(), caller);
        if (seen != null
                && (alert.getState() != AlertState.ACTIVE || alert.getSeverity().compareTo(seen) > 0)) {
            throw new Problem(
                    HttpStatus.CONFLICT,
                    "the alert has since become "
                            + (alert.getState() == AlertState.ACTIVE ? alert.getSeverity() : alert.getState())
                                    .toString()
                                    .toLowerCase(Locale.ROOT)
                            + "; look at it again");
        }
        return add(alert, checked(note), caller);
    }

    /** One at a time, so that no note replaces another. */
    private synchronized Acknowledgement add(Alert alert, @Nullable String note, Caller caller) {
        List<Note> earlier = new AlertCourses(view)
                .acknowledgementOf(alert)
                .map(AlertCourses::notesOf)
                .orElse(List.of());
        return put(
                Catalogue.ACKNOWLEDGEMENTS,
                new Acknowledgement(
                        alert.getAlertId(),
                        Loads.readableNameOf(caller),
                        now(),
                        note,
                        alert.getRegion(),
                        alert.getSeverity(),
                        earlier.subList(Math.max(0, earlier.size() - MOST_NOTES), earlier.size())));
    }

    public Mute mute(String region, @Nullable AlertRule rule, LocalDate until, String note, Caller caller) {
        checkMayManage(region, caller);
        if (until.isBefore(LocalDate.now(ZoneOffset.UTC))) {
            throw new Problem(HttpStatus.BAD_REQUEST, until + " has passed, so nothing would be muted");
        }
        loads.catchUp();
        List<Alert> alerts = ofRegion(Catalogue.ALERTS, region);
        // A mistyped name would leave its owner believing that the region is muted.
        if (alerts.isEmpty() && !region.equals("*") && !view.results().regions().contains(region)) {
            throw new Problem(
                    HttpStatus.NOT_FOUND,
                    "there are no results of a region " + region + "; give its name or code as alerts have it");
        }
        Mute mute = new Mute(region, rule, until, Loads.readableNameOf(caller), now(), checked(note), null);
        alerts.stream()
                .filter(alert -> alert.getState() == AlertState.ACTIVE && AlertCourse.covers(mute, alert))
                .map(Alert::getSeverity)
                .max(Comparator.naturalOrder())
                .ifPresent(mute::setSeverity);
        return put(Catalogue.MUTES, mute);
    }

    /** Without a rule, all of the region's. Returns those that it lifted. */
    public List<Mute> lift(String region, @Nullable AlertRule rule, Caller caller) {
        checkMayManage(region, caller);
        loads.catchUp();
        List<Mute> lifted = ofRegion(Catalogue.MUTES, region).stream()
                .filter(mute -> rule == null || mute.getRule() == rule)
                .toList();
        if (lifted.isEmpty()) {
            throw new Problem(HttpStatus.NOT_FOUND, "there is no such mute; see 'undercount query mutes'");
        }
        delete(Catalogue.MUTES, lifted);
        LOG.info(
                "{} lifted a mute of {}",
                requireNonNullElse(Loads.readableNameOf(caller), "A caller"),
                Rows.printable(region));
        return lifted;
    }

    /** For a region that is erased. */
    public void forget(String region) {
        delete(Catalogue.MUTES, ofRegion(Catalogue.MUTES, region));
        delete(Catalogue.ACKNOWLEDGEMENTS, ofRegion(Catalogue.ACKNOWLEDGEMENTS, region));
    }

    private <V extends SpecificRecord> List<V> ofRegion(ResultKind<V> kind, String region) {
        return ResultView.prefixes(kind, region).stream()
                .flatMap(prefix -> view.results().all(kind, prefix).stream())
                .toList();
    }

    private <V extends SpecificRecord> V put(ResultKind<V> kind, V row) {
        intake.put(kind, kind.keyOf(row), row);
        loads.catchUp();
        return row;
    }

    private <V extends SpecificRecord> void delete(ResultKind<V> kind, List<V> rows) {
        rows.forEach(row -> intake.put(kind, kind.keyOf(row), null));
        loads.catchUp();
    }

    private static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }

    private static @Nullable String checked(String note) {
        if (note.length() > MOST_NOTE_CHARS) {
            throw new Problem(HttpStatus.BAD_REQUEST, "a note has at most " + MOST_NOTE_CHARS + " characters");
        }
        return note.isBlank() ? null : note.strip();
    }

    private static void checkMayManage(String region, Caller caller) {
        if (!caller.mayFeed(region)) {
            throw new Problem(HttpStatus.FORBIDDEN, "that lies outside the regions of " + caller.readableName());
        }
    }
}
