package io.undercount.analysis.internal.totals;

import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What some notes say in a row: its methods, and its reason in words and as a code. */
record Remarks(
        String methods, @Nullable String reason, @Nullable String code) {
    private static final Set<Note> METHODS = EnumSet.range(Note.NOWCAST, Note.CHILDREN);

    private static final List<Map.Entry<Note, Code>> REASONS = List.of(
            Map.entry(Note.PARTLY_ESTIMATED, Code.PARTLY_ESTIMATED),
            Map.entry(Note.LACKS_DAYS, Code.PERIOD_LACKS_DAYS),
            Map.entry(Note.LACKS_PLACES, Code.PERIOD_LACKS_PLACES),
            Map.entry(Note.LACKS_PARTS, Code.PERIOD_LACKS_PARTS),
            Map.entry(Note.LACKS_CASES, Code.PERIOD_LACKS_CASES),
            Map.entry(Note.LACKS_CONFIRMED, Code.PERIOD_LACKS_CONFIRMED),
            Map.entry(Note.LOWER_BOUND, Code.MORE_ARE_LATE),
            Map.entry(Note.SHORTFALL, Code.SHORT_WEEKS_AS_USUAL),
            Map.entry(Note.INTERPOLATION, Code.GAPS_INTERPOLATED),
            Map.entry(Note.NO_EXPECTATION, Code.EXCESS_NEEDS_A_YEAR),
            Map.entry(Note.EXCESS_LEFT_OUT, Code.EXCESS_LEAVES_OUT_WEEKS),
            Map.entry(Note.NOT_BLAMED, Code.EXCESS_NOT_BLAMED),
            Map.entry(Note.CAPPED, Code.SHARE_CAPPED),
            Map.entry(Note.DISPUTED, Code.SIGNALS_DISAGREE),
            Map.entry(Note.ABOVE_POPULATION, Code.MORE_INFECTIONS_THAN_PEOPLE),
            Map.entry(Note.OUTSIDE_SCENARIO, Code.OUTSIDE_SCENARIO),
            Map.entry(Note.OWN_SIGNALS, Code.FROM_OWN_SIGNALS),
            Map.entry(Note.NEEDS_COVERAGE, Code.NEEDS_COVERAGE),
            Map.entry(Note.NEEDS_TESTS, Code.NEEDS_TESTS),
            Map.entry(Note.NEEDS_ALL_CAUSES, Code.NEEDS_ALL_CAUSES),
            Map.entry(Note.NEEDS_LEVEL, Code.NEEDS_LEVEL),
            Map.entry(Note.NEEDS_SURVEY, Code.NEEDS_SURVEY),
            Map.entry(Note.NEEDS_POPULATION, Code.NEEDS_POPULATION),
            Map.entry(Note.NEEDS_CURVE, Code.NEEDS_CURVE));

    /** Most rows have one of a few sets of notes. */
    private static final Map<Long, Remarks> KNOWN = new ConcurrentHashMap<>();

    private static final int MOST_KNOWN = 2_000;

    static Remarks of(long notes) {
        return KNOWN.size() < MOST_KNOWN || KNOWN.containsKey(notes)
                ? KNOWN.computeIfAbsent(notes, Remarks::worded)
                : worded(notes);
    }

    private static Remarks worded(long notes) {
        Optional<Message> reason = Message.ofAll(REASONS.stream()
                .filter(each -> each.getKey().isIn(notes))
                .map(each -> each.getValue().with())
                .toList());
        return new Remarks(
                METHODS.stream()
                        .filter(note -> note.isIn(notes))
                        .map(note -> note.name().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining(", ")),
                reason.map(Message::english).orElse(null),
                reason.map(Message::toJson).orElse(null));
    }
}
