package io.undercount.situation.internal;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Words how many were reported, how many there were, and why the rest are missing. A sum is {@code rounded} if it could give a hidden part away. */
record MissedTable(Wording words, Selection selection, String region, boolean rounded) {
    /** Whether its numbers could give a small count away. */
    boolean hides(Figure figure) {
        return words.small().hides(Math.rint(figure.reported()))
                || words.small().hides(Math.rint(figure.missed().value()));
    }

    String count(double count) {
        double step = 2.0 * words.small().threshold();
        return rounded && words.small().isOn() && !words.small().hides(Math.rint(count))
                ? words.whole(step * Math.max(Math.signum(count), Math.rint(count / step)))
                : words.count(count);
    }

    Section.Cell reported(@Nullable Figure figure) {
        return figure == null ? Section.Cell.NONE : Section.Cell.of(count(figure.reported()));
    }

    Section.Cell estimated(@Nullable Figure figure) {
        return figure == null || hides(figure)
                ? Section.Cell.NONE
                : figure.missed().isKnown() ? cell(figure.estimated()) : Section.Cell.of("?", words.say("cannot.tell"));
    }

    /** For a week whose late reports are not known, and which so has no upper limit. */
    Section.Cell atLeast(@Nullable Figure figure) {
        return figure == null || hides(figure) || !figure.missed().isKnown()
                ? estimated(figure)
                : Section.Cell.of(
                        words.say("missed.least", count(figure.estimated().low())));
    }

    Section.Cell cell(Point.Estimate estimate) {
        if (estimate.value() < 0.5 && estimate.high() >= 1) {
            return Section.Cell.of(words.say("missed.most", count(estimate.high())));
        }
        return new Section.Cell(
                count(estimate.value()), estimate.low() == estimate.high() ? "" : range(estimate), false);
    }

    String range(Point.Estimate estimate) {
        double step = rounded && words.small().isOn() ? 2.0 * words.small().threshold() : 1;
        return words.range(new Point.Estimate(
                0, step * Math.floor(estimate.low() / step), step * Math.ceil(estimate.high() / step)));
    }

    Section.Cell share(@Nullable Figure figure) {
        Point.Estimate percent = figure == null || hides(figure) ? Point.Estimate.NONE : figure.percentMissed();
        if (percent.isKnown() && percent.high() <= 0) {
            // Only the causes that the data can show are counted, so this is no measured zero.
            return Section.Cell.of(words.say("missed.zero"));
        }
        if (percent.value() <= 0) {
            return Section.Cell.of(words.say("missed.most", words.percent(Math.ceil(percent.high()))));
        }
        return percent.isKnown()
                ? new Section.Cell(
                        percent.value() < 0.5 ? "<1%" : words.percent(percent.value()),
                        words.range(percent) + "%",
                        percent.low() >= 1)
                : Section.Cell.NONE;
    }

    String label(String kind) {
        return StringUtils.capitalize(words.kind(kind, selection, region));
    }

    /** Nothing where none is missed. */
    Stream<Section.Block> why(String kind, Figure figure) {
        List<String> parts = Stream.of(Figure.Part.values())
                .filter(part -> figure.parts().getOrDefault(part, 0.0) >= 0.5)
                .sorted(Comparator.comparing(part -> -figure.parts().getOrDefault(part, 0.0)))
                .map(part -> words.say("part." + part, count(figure.parts().getOrDefault(part, 0.0))))
                .toList();
        return parts.isEmpty() || hides(figure)
                ? Stream.empty()
                : Stream.of(Section.Block.line(words.say("missed.why", label(kind), String.join("; ", parts))));
    }

    Stream<Section.Block> excess(Figure figure) {
        Point.Estimate excess = figure.excess();
        return !excess.isKnown() || words.small().hides(Math.rint(excess.value()))
                ? Stream.empty()
                : Stream.of(Section.Block.line(words.say(
                        "missed.excess",
                        words.whole(excess.value()),
                        words.say(
                                "range",
                                words.whole(Math.floor(excess.low())),
                                words.whole(Math.ceil(excess.high()))))));
    }

    /** What a figure leaves out, and what data or setting would add to it. */
    Stream<Section.Block> limits(String kind, Figure figure) {
        String reason = words.reason(figure.reasonCode());
        return reason.isEmpty() ? Stream.empty() : Stream.of(Section.Block.note(label(kind) + ": " + reason + "."));
    }
}
