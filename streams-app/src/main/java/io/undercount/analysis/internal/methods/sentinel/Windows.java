package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/** A region's choice of window: fixed at either end, or rolling. */
final class Windows {
    /** An alert lasts until its rule has failed for this many days. */
    private static final int GRACE_DAYS = 7;

    private final OptionalInt from;
    private final OptionalInt to;
    private final int length;

    /**
     * A time during which a rule held.
     *
     * @param evidence what the rule found in the last window in which it held
     */
    record Spell<T>(int start, Window last, T evidence, boolean active) {}

    Windows(Settings settings, String region) {
        from = day(settings.find(SentinelParameters.FROM, region));
        to = day(settings.find(SentinelParameters.TO, region));
        length = settings.get(SentinelParameters.WINDOW_DAYS);
    }

    private static OptionalInt day(Optional<LocalDate> date) {
        return date.stream().mapToInt(known -> (int) known.toEpochDay()).findFirst();
    }

    /** The window when days are settled up to one. */
    Window upTo(int settledThrough) {
        int end = Math.min(settledThrough, to.orElse(settledThrough));
        return new Window(from.orElse(end - length + 1), end);
    }

    /** The same, but a rolling window does not start before the data do. */
    Window within(int first, int settledThrough) {
        Window window = upTo(settledThrough);
        return from.isPresent() ? window : new Window(Math.max(first, window.from()), window.to());
    }

    /**
     * Tries a rule on the window of each day in turn, so that an alert keeps its start however late its data were
     * loaded. A window with a fixed end is tried once.
     */
    <T> List<Spell<T>> spells(int first, int settledThrough, Function<Window, Optional<T>> rule) {
        if (to.isPresent()) {
            Window window = upTo(settledThrough);
            int start = from.orElse(to.getAsInt() - length + 1);
            return window.isEmpty()
                    ? List.of()
                    : rule.apply(window).map(found -> new Spell<>(start, window, found, true)).stream()
                            .toList();
        }
        Deque<Spell<T>> spells = new ArrayDeque<>();
        for (int day = Math.max(first, from.orElse(first)); day <= settledThrough; day++) {
            Window window = upTo(day);
            Optional<T> found = rule.apply(window);
            if (found.isPresent()) {
                boolean goesOn =
                        !spells.isEmpty() && day - spells.getLast().last().to() <= GRACE_DAYS;
                int start = goesOn ? spells.removeLast().start() : day;
                spells.add(new Spell<>(start, window, found.get(), settledThrough - day < GRACE_DAYS));
            }
        }
        return List.copyOf(spells);
    }
}
