package io.undercount.connectors.internal.read;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.Remark;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Tries each way to settle a question before it is offered, and finds the questions that would come after it. */
public final class Advice {
    private static final int MAX_DOUBTS = 6;
    private static final int MAX_CHOICES = 12;

    /** The later questions on a choice's way are tried with only their first choices. */
    private static final int MAX_LATER_CHOICES = 2;

    private final Consumer<ReadOptions> trial;
    private final Map<Map<String, String>, Optional<UnreadableInputException>> tried = new HashMap<>();

    private Advice(Consumer<ReadOptions> trial) {
        this.trial = trial;
    }

    /** The trial reads the file's sample with more options, and throws as the reader does. */
    public static Question tried(Question first, Consumer<ReadOptions> trial) {
        return new Advice(trial).follow(first);
    }

    private Question follow(Question first) {
        List<Remark> asked = new ArrayList<>();
        Map<String, String> assumed = Map.of();
        boolean certain = true;
        for (Question open = first; open != null && asked.size() < MAX_DOUBTS; ) {
            Remark doubt = open.doubts().get(0);
            Map<String, String> before = assumed;
            List<Map<String, String>> good = doubt.choices().stream()
                    .limit(MAX_CHOICES)
                    .filter(choice -> deadEnd(plus(before, choice), doubt, 0).isEmpty())
                    .toList();
            // After a choice of column or sheet, later doubts may be that choice's alone.
            if (certain || first.doubts().contains(doubt)) {
                asked.add(doubt.with(good));
            }
            if (good.isEmpty()) {
                doubt.choices().stream()
                        .limit(1)
                        .flatMap(choice -> deadEnd(plus(before, choice), doubt, 0).stream())
                        .filter(cause -> !cause.equals(doubt.text()))
                        .forEach(cause -> asked.add(Remark.of(cause)));
                open.doubts().stream()
                        .skip(1)
                        .filter(other -> other.choices().isEmpty())
                        .forEach(asked::add);
                break;
            }
            certain &= good.size() == 1
                    || good.get(0).keySet().stream().noneMatch(key -> key.matches("column\\..*|sheet"));
            assumed = plus(assumed, good.get(0));
            if (good.get(0).containsValue(Remark.COLUMN)) {
                asked.addAll(open.doubts().subList(1, open.doubts().size()));
                break;
            }
            open = attempt(assumed)
                    .filter(Question.class::isInstance)
                    .map(Question.class::cast)
                    .orElse(null);
        }
        return first.with(asked.stream().distinct().toList());
    }

    /** Why no reports can come of some options, whatever is answered later. Empty if they can. */
    private Optional<String> deadEnd(Map<String, String> options, Remark settled, int depth) {
        if (options.containsValue(Remark.COLUMN) || depth == MAX_DOUBTS) {
            return Optional.empty();
        }
        return attempt(options).flatMap(refusal -> {
            if (!(refusal instanceof Question later)) {
                return Optional.of(Refusal.causeOf(refusal));
            }
            Remark next = later.doubts().get(0);
            if (next.choices().isEmpty()
                    || later.doubts().stream()
                            .anyMatch(doubt -> doubt.text().equals(settled.text())
                                    && doubt.choices().equals(settled.choices()))) {
                return Optional.of(next.text());
            }
            Optional<String> cause = Optional.empty();
            for (Map<String, String> choice :
                    next.choices().subList(0, Math.min(next.choices().size(), MAX_LATER_CHOICES))) {
                cause = deadEnd(plus(options, choice), next, depth + 1);
                if (cause.isEmpty()) {
                    break;
                }
            }
            return cause;
        });
    }

    private Optional<UnreadableInputException> attempt(Map<String, String> options) {
        return tried.computeIfAbsent(options, same -> {
            Map<String, String> filled = new HashMap<>(options);
            filled.replace("value.epi_year", Remark.YEAR, "2020");
            filled.replace("value.region", Remark.NAME, "its region's");
            try {
                trial.accept(ReadOptions.trusted(filled));
                return Optional.empty();
            } catch (UnreadableInputException e) {
                return Optional.of(e);
            }
        });
    }

    private static Map<String, String> plus(Map<String, String> options, Map<String, String> more) {
        Map<String, String> all = new HashMap<>(options);
        more.forEach(
                (key, value) -> all.merge(key, value, (old, other) -> key.equals("sum") ? old + "|" + other : other));
        return all;
    }
}
