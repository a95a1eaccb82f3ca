package io.undercount.connectors.internal;

import io.undercount.connectors.UnreadableInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A refusal that options can settle. It holds all that has to be asked about a file, so that it is asked once. */
public final class Question extends UnreadableInputException {
    private static final long serialVersionUID = 1L;
    private static final int MOST_ANSWERS = 8;

    private final String file;
    private final String place;
    private final transient List<Remark> doubts;
    private final String understood;

    public Question(String file, String place, List<Remark> doubts, String understood) {
        super(
                place,
                doubts.stream().map(Remark::toString).collect(Collectors.joining("; also, "))
                        + (understood.isEmpty() ? "" : " (" + understood + ")"));
        this.file = file;
        this.place = place;
        this.doubts = doubts;
        this.understood = understood;
    }

    /** The same file and place, with other doubts. */
    public Question with(List<Remark> others) {
        return new Question(file, others.size() == doubts.size() ? place : file, others, understood);
    }

    public String file() {
        return file;
    }

    public List<Remark> doubts() {
        return doubts;
    }

    /** The options of each way to settle all doubts. If those are too many, there is one, which lists the choices. */
    public List<List<String>> answers() {
        List<List<String>> answers = List.of(List.of());
        for (Remark doubt : doubts) {
            answers = answers.stream()
                    .flatMap(some -> doubt.choices().stream()
                            .map(more -> Stream.concat(some.stream(), flags(more).stream())
                                    .toList()))
                    .toList();
        }
        return answers.size() <= MOST_ANSWERS
                ? answers
                : List.of(doubts.stream()
                        .flatMap(doubt -> doubt.choices().size() == 1
                                ? flags(doubt.choices().get(0)).stream()
                                : Stream.of(doubt.choices().stream()
                                        .map(choice -> String.join(" ", flags(choice)))
                                        .collect(Collectors.joining(" | ", "{", "}"))))
                        .toList());
    }

    private static List<String> flags(Map<String, String> options) {
        List<String> flags = new ArrayList<>();
        new TreeMap<>(options).forEach((key, value) -> {
            String[] parts = key.split("\\.", 2);
            flags.addAll(
                    key.equals("value.span") && value.equals("cumulative")
                            ? List.of("--cumulative")
                            : List.of("--" + parts[0], parts.length == 1 ? value : parts[1] + "=" + value));
        });
        return flags;
    }
}
