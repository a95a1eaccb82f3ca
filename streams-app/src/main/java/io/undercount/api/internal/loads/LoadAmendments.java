package io.undercount.api.internal.loads;

import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpStatus;
import io.undercount.analysis.ledger.Subject;
import io.undercount.api.Problem;
import io.undercount.api.access.Caller;
import io.undercount.api.access.Roles;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Load;
import io.undercount.avro.LoadState;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.Intake;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Changes the records of finished loads, one caller at a time, so that none writes back what another has just changed. */
public final class LoadAmendments {
    private final Loads loads;
    private final Intake intake;
    private final ResultView view;

    public LoadAmendments(Loads loads, Intake intake, ResultView view) {
        this.loads = loads;
        this.intake = intake;
        this.view = view;
    }

    public synchronized Load undo(String id, Caller caller) {
        loads.catchUp();
        Load load = view.find(Catalogue.LOADS, id)
                .orElseThrow(() ->
                        new Problem(HttpStatus.NOT_FOUND, "there is no load " + id + "; see 'undercount query loads'"));
        checkMayUndo(load, caller);
        if (load.getState() == LoadState.LOADED) {
            markUndone(load, caller);
            loads.catchUp();
        } else if (load.getState() != LoadState.UNDONE) {
            throw new Problem(
                    HttpStatus.CONFLICT, "the load " + id + " is " + load.getState() + ", so none of it is in force");
        }
        return load;
    }

    private void markUndone(Load load, Caller caller) {
        // A source that stops before it has noted what it sent sends the document again.
        List<Load> twins = requireNonNullElse(load.getBy(), "").startsWith(Loads.SOURCE)
                ? loads.all(other -> other.getState() == LoadState.LOADED
                        && !other.equals(load)
                        && Objects.equals(other.getBy(), load.getBy())
                        && other.getSha256().equals(load.getSha256()))
                : List.of();
        Stream.concat(twins.stream(), Stream.of(load)).forEach(each -> {
            each.setState(LoadState.UNDONE);
            each.setUndoneBy(Loads.readableNameOf(caller));
            each.setUndoneAt(Instant.now());
            intake.record(each);
        });
    }

    public static boolean mayUndo(Load load, Caller caller) {
        boolean manages = caller.roles().contains(Roles.MANAGE);
        return (manages && caller.regions() == null)
                || ((manages || caller.roles().contains(Roles.FEED))
                        && caller.name().equals(load.getBy()));
    }

    private void checkMayUndo(Load load, Caller caller) {
        if (!mayUndo(load, caller)) {
            throw new Problem(HttpStatus.FORBIDDEN, caller.readableName() + " may undo only its own loads");
        }
        // Its regions may have been narrowed since it sent the load.
        if (caller.regions() != null) {
            loads.awaitStored();
            for (String chunk : view.reports().chains(loads.all(any -> true)).chunksOf(load.getLoadId())) {
                Subject subject = Subject.of(chunk);
                if (subject.kind() == Subject.Kind.CASE
                        ? !caller.mayFeedCase(subject.name())
                        : !caller.mayFeed(subject.name())) {
                    throw new Problem(
                            HttpStatus.FORBIDDEN,
                            "the load has reports outside the regions of " + caller.readableName());
                }
            }
        }
    }

    /** Lets no later load repeat one of these, since a backup of the input topics is about to lose their rows. */
    synchronized void endChains() {
        loads.catchUp();
        for (Load load : loads.all(each -> each.getState() != LoadState.SENDING && each.getPeriods() > 0)) {
            load.setPeriods(0);
            intake.record(load);
        }
    }

    /** Takes a region's name, and the texts that hold it, out of all receipts. */
    synchronized void forget(String region) {
        loads.catchUp();
        List<Load> receipts = loads.all(each -> each.getState() != LoadState.SENDING);
        Mentions mentions = new Mentions(
                region,
                Stream.concat(
                        view.reports().regions().stream(),
                        receipts.stream().flatMap(load -> load.getNewRegions().stream())));
        for (Load load : receipts) {
            Load rest = Load.newBuilder(load)
                    .setNewRegions(load.getNewRegions().stream()
                            .filter(name -> !name.equals(region))
                            .toList())
                    .setLargestChanges(mentions.without(load.getLargestChanges()))
                    .setAdvice(mentions.without(load.getAdvice()))
                    .setNotes(mentions.without(load.getNotes()))
                    .build();
            if (load.getPlan().containsValue(region)) {
                rest.setPlanKey(null);
                rest.setPlan(Map.of());
            }
            if (!rest.equals(load)) {
                intake.record(rest);
            }
        }
    }
}
