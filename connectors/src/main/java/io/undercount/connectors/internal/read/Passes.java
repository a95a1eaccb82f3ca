package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.RowOutcomes;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Profile;
import io.undercount.schemas.Feed;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Reads a table by a plan that its rows bear out. Amendments are sought in the profile's sample, in memory, so the file
 * is read twice at most: what a second pass would still amend becomes a question.
 */
public record Passes<T extends RowOutcomes>(Instant now, BiFunction<Plan, Boolean, T> outcomes) {
    private static final int MAX_AMENDMENTS = 10;
    private static final int MAX_PASSES = 2;

    /** The outcomes are made for a plan, and for whether it settles repeats by itself. */
    public T read(Plan first) {
        Profile profile = first.profile();
        Plan plan = profile.isHeld() ? first : settled(first);
        for (int amendments = 0; amendments < MAX_AMENDMENTS; amendments++) {
            T out = outcomes.apply(plan, Sums.areNeeded(plan));
            try (TableReading reading = new TableReading(plan, now, out)) {
                Optional<Plan> better = pass(plan, reading);
                if (better.isEmpty()) {
                    return out;
                }
                out.close();
                plan = better.get();
            } catch (RuntimeException e) {
                out.close();
                throw e;
            }
        }
        throw tooManyAmendments(plan);
    }

    /** Empty if the plan has held. */
    private Optional<Plan> pass(Plan plan, TableReading reading) {
        Profile profile = plan.profile();
        boolean learning = !profile.isWhole();
        reading.take(profile::scan);
        if (learning) {
            Plan renewed = plan.renewed();
            Plan better = reading.hasRepeats() ? settled(renewed) : renewed;
            if (!better.namesakes().equals(plan.namesakes())
                    || !better.options().offered().equals(plan.options().offered())) {
                return Optional.of(better);
            }
        }
        Optional<Amendment> amendment = reading.finish();
        if (amendment.isPresent()
                && profile.passes() >= MAX_PASSES
                && amendment.get().note() != null) {
            Remark note = amendment.get().note();
            List<Map<String, String>> choices = Stream.concat(
                            Stream.of(amendment.get().options()), note.choices().stream())
                    .toList();
            throw plan.question(
                    0,
                    new Remark(
                            "its later rows are unlike its first, so please confirm that " + note.text(), "", choices));
        }
        return amendment.map(plan::with).map(amended -> profile.isHeld() ? amended : settled(amended));
    }

    /** With the amendments that the sample calls for. Only the whole table can raise a question. */
    private Plan settled(Plan first) {
        AtomicReference<Plan> plan = new AtomicReference<>(first);
        try {
            tryOnSample(first, plan::set).close();
        } catch (UnreadableInputException doubt) {
            return requireNonNull(plan.get());
        }
        return requireNonNull(plan.get());
    }

    /** The outcomes of the sample. Each amended plan is handed over. */
    public T tryOnSample(Plan first, Consumer<Plan> amended) {
        Plan plan = first;
        for (int amendments = 0; amendments < MAX_AMENDMENTS; amendments++) {
            T out = outcomes.apply(plan, Sums.areNeeded(plan));
            try (TableReading reading = new TableReading(plan, now, out)) {
                reading.take(plan.profile()::scanSample);
                Optional<Amendment> amendment = reading.finish().filter(each -> holdsForAll(first, each));
                if (amendment.isEmpty()) {
                    return out;
                }
                out.close();
                plan = plan.with(amendment.get());
                amended.accept(plan);
            } catch (RuntimeException e) {
                out.close();
                throw e;
            }
        }
        throw tooManyAmendments(plan);
    }

    /** What rests on the absence of something, such as other weekdays or other rows, cannot be told from a sample. */
    private static boolean holdsForAll(Plan plan, Amendment amendment) {
        boolean ofWeekdays = plan.feed() != Feed.SARI
                && (amendment.options().containsKey("periods")
                        || amendment.options().containsKey("gaps"));
        return plan.profile().isHeld()
                || (amendment.note() != null
                        && (!ofWeekdays
                                || (plan.profile().isWhole()
                                        && plan.column("date")
                                                .flatMap(Column::weekday)
                                                .isPresent())));
    }

    private static UnreadableInputException tooManyAmendments(Plan plan) {
        return new Refusal(
                plan.file(),
                "its rows differ in too many ways",
                "choose some with --keep, or say what holds with --duplicates");
    }
}
