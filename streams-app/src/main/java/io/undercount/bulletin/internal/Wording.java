package io.undercount.bulletin.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Intensity;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.output.internal.SmallCounts;
import io.undercount.situation.internal.Point;
import io.undercount.situation.internal.Total;
import io.undercount.text.internal.Language;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Sentences;
import java.text.MessageFormat;
import java.text.NumberFormat;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sentences and figures in a bulletin's language, with small counts hidden. */
final class Wording {
    private final Locale language;
    private final SmallCounts small;
    private final Gazetteer gazetteer;
    private final ResourceBundle texts;

    Wording(Edition edition, Gazetteer gazetteer) {
        this.gazetteer = gazetteer;
        language = edition.language();
        small = edition.small();
        texts = ResourceBundle.getBundle(Wording.class.getPackageName() + ".texts", language);
    }

    String say(String key, Object... values) {
        return new MessageFormat(texts.getString(key), language).format(values);
    }

    String name(String region) {
        return gazetteer.nameOf(region, language);
    }

    /** The first few, and how many more there are. */
    String list(List<String> names) {
        int most = 12;
        String first = names.stream().limit(most).collect(Collectors.joining("; "));
        return names.size() > most ? say("list.more", first, names.size() - most) : first;
    }

    String date(LocalDate day) {
        return DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG)
                .withLocale(language)
                .format(day);
    }

    String count(double count) {
        return small.hides(count) ? small.mark() : whole(count);
    }

    String count(Published curve) {
        return curve.hidden() ? small.mark() : whole(curve.latest().count());
    }

    /** The summary's first line. A sum says of how many regions it is, since they may not be all that the country has. */
    String total(String whole, Total total, Published shown, String counted) {
        Point latest = shown.latest();
        String name = total.leftOut() > 0
                ? say("total.part", whole, total.leftOut())
                : total.added() > 0 ? say("total.sum", whole, total.added()) : whole;

        List<String> parts = new ArrayList<>();
        parts.add(say(
                "total",
                name,
                shown.rounded() && !shown.hidden() ? say("about", count(shown)) : count(shown),
                counted,
                latest.week()));
        if (latest.nowcast().isKnown()) {
            parts.add(say("total.nowcast", whole(latest.nowcast().value()), range(latest.nowcast())));
        }
        if (latest.isLowerBound()) {
            parts.add(say("total.incomplete"));
        }
        if (latest.expected().isKnown()) {
            parts.add(say("total.expected", whole(latest.expected().value()), range(latest.expected())));
        }
        parts.add(say("total.trend", say("trend." + shown.trend())));
        return String.join(" ", parts);
    }

    Html badge(Alert alert) {
        return Html.of(
                "<span class=\"badge %s\">%s</span>", alert.getSeverity(), say("severity." + alert.getSeverity()));
    }

    String whole(double value) {
        return Double.isFinite(value)
                ? NumberFormat.getIntegerInstance(language).format(Math.round(value))
                : "–";
    }

    String rate(double value) {
        return Double.isFinite(value) ? String.format(language, value < 1 ? "%.2f" : "%,.1f", value) : "–";
    }

    String range(Point.Estimate estimate) {
        return say("range", whole(Math.floor(Math.max(0, estimate.low()))), whole(Math.ceil(estimate.high())));
    }

    /** The share of the truth that is missed, from the number missed for each one confirmed. It is rounded outwards. */
    String missed(double rate, double low, double high) {
        DoubleUnaryOperator percent = each -> 100 * Math.max(0, each) / (1 + Math.max(0, each));
        return whole(percent.applyAsDouble(rate)) + "% ("
                + range(new Point.Estimate(rate, percent.applyAsDouble(low), percent.applyAsDouble(high))) + "%)";
    }

    String pathogen(String name) {
        return texts.containsKey("pathogen." + name) ? say("pathogen." + name) : name;
    }

    String intensity(Intensity level) {
        return say("intensity." + level);
    }

    /** From a row's {@code reason_code}. */
    String reason(@Nullable String code) {
        return Message.parse(code)
                .map(new Sentences(Language.of(language.getLanguage()), small.threshold())::of)
                .orElse("");
    }

    String title(Alert alert) {
        List<String> series = new ArrayList<>();
        Optional.ofNullable(alert.getPathogen()).ifPresent(name -> series.add(pathogen(name)));
        Optional.ofNullable(alert.getMeasure()).ifPresent(measure -> series.add(say("measure." + measure)));
        Optional.ofNullable(alert.getAgeGroup()).ifPresent(group -> series.add(say("ages", group)));
        return name(alert.getRegion()) + (series.isEmpty() ? "" : " (" + String.join(", ", series) + ")");
    }

    /** An alert's summary is in English and may hold small counts, so the sentence is made from its evidence. */
    String finding(Alert alert) {
        if (alert.getRule() == AlertRule.SEASON_ONSET || alert.getRule() == AlertRule.SEASON_INTENSITY) {
            return Stream.of(Intensity.values())
                    .filter(level -> alert.getEvidence().containsKey(level + "_above"))
                    .findFirst()
                    .map(level -> say("finding.intensity", intensity(level), alert.getStart()))
                    .orElse(say("finding.onset", alert.getStart()));
        }
        ToDoubleFunction<String> figure = name -> alert.getEvidence().getOrDefault(name, Double.NaN);
        String span = say("span", alert.getStart(), alert.getEnd());
        boolean hidden = Stream.of("cum_novelty", "cum_confirmed", "missing", "explained")
                .anyMatch(name -> small.hides(figure.applyAsDouble(name)));
        if (hidden || !alert.getEvidence().containsKey("cum_novelty")) {
            return say("rule." + alert.getRule()) + ", " + span + ".";
        }
        String excess = say(
                "finding.excess",
                span,
                whole(figure.applyAsDouble("cum_novelty")),
                range(new Point.Estimate(
                        0, figure.applyAsDouble("cum_novelty_low"), figure.applyAsDouble("cum_novelty_high"))));
        String explained = alert.getEvidence().containsKey("explained")
                ? " " + say("finding.explained", whole(figure.applyAsDouble("explained")))
                : "";
        return alert.getRule() != AlertRule.SARI_UNDER_REPORTING
                ? excess + explained
                : excess + explained + " "
                        + say(
                                "finding.missed",
                                whole(figure.applyAsDouble("cum_confirmed")),
                                missed(
                                        figure.applyAsDouble("rate"),
                                        figure.applyAsDouble("rate_low"),
                                        figure.applyAsDouble("rate_high")))
                        + (alert.getEvidence().containsKey("untested_high") ? " " + say("finding.negative") : "");
    }
}
