package io.undercount.situation.internal;

import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Intensity;
import io.undercount.avro.Measure;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.output.internal.SmallCounts;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Language;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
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
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sentences and figures in a language, with small counts hidden. */
public final class Wording {
    private static final int MAX_NAMED = 10;

    private final Locale language;
    private final SmallCounts small;
    private final Gazetteer gazetteer;
    private final Settings settings;
    private final ResourceBundle texts;
    private final Sentences sentences;

    public Wording(Locale language, SmallCounts small, Gazetteer gazetteer, Settings settings) {
        this.language = language;
        this.small = small;
        this.gazetteer = gazetteer;
        this.settings = settings;
        texts = ResourceBundle.getBundle(Wording.class.getPackageName() + ".texts", language);
        sentences = new Sentences(Language.of(language.getLanguage()), small.threshold());
    }

    public SmallCounts small() {
        return small;
    }

    public String say(String key, Object... values) {
        return values.length == 0
                ? texts.getString(key)
                : new MessageFormat(texts.getString(key), language).format(values);
    }

    public String name(String region) {
        return region.isEmpty() ? say("all") : region.equals("*") ? say("many") : gazetteer.nameOf(region, language);
    }

    /** Nothing if there are no links. The sentence's first argument is their number. */
    Stream<Section.Block> named(String key, List<Section.Link> links, Object... more) {
        return links.isEmpty()
                ? Stream.empty()
                : Stream.of(new Section.Block(
                        Section.Style.LINE,
                        say(
                                key,
                                Stream.concat(Stream.of(links.size()), Stream.of(more))
                                        .toArray()),
                        links.subList(0, Math.min(links.size(), MAX_NAMED)),
                        links.size() > MAX_NAMED ? say("list.more", links.size() - MAX_NAMED) : "",
                        List.of(),
                        List.of()));
    }

    List<Section.Link> links(List<Standing> regions, Predicate<Standing> test) {
        return regions.stream()
                .filter(test)
                .map(region -> new Section.Link(name(region.region()), region.region(), null))
                .toList();
    }

    /** It leaves out the measure that the reader has chosen. */
    Section.Link link(Alert alert, @Nullable Measure chosen) {
        return new Section.Link(title(alert, chosen), alert.getRegion(), alert.getAlertId());
    }

    public String date(LocalDate day) {
        return DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG)
                .withLocale(language)
                .format(day);
    }

    String count(double count) {
        return small.hides(Math.rint(count)) ? small.mark() : whole(count);
    }

    public String whole(double value) {
        return Double.isFinite(value)
                ? NumberFormat.getIntegerInstance(language).format(Math.round(value))
                : "–";
    }

    String rate(double value) {
        return Double.isFinite(value) ? String.format(language, value < 1 ? "%.2f" : "%,.1f", value) : "–";
    }

    /** Rounded outwards, so that it never looks surer than it is. */
    String range(Point.Estimate estimate) {
        return say("range", whole(Math.floor(Math.max(0, estimate.low()))), whole(Math.ceil(estimate.high())));
    }

    /** A share below the whole is never rounded up to it. */
    String percent(double percent) {
        return Double.isFinite(percent) ? whole(percent < 100 ? Math.min(99, percent) : percent) + "%" : "–";
    }

    public String pathogen(String name) {
        return texts.containsKey("pathogen." + name) ? say("pathogen." + name) : name.replace('_', ' ');
    }

    String intensity(Intensity level) {
        return say("intensity." + level);
    }

    public String rule(AlertRule rule) {
        return say("rule." + rule);
    }

    /** What a selection counts, such as "confirmed RSV cases, ages 0-4". */
    public String counted(Selection selection, String region, boolean weekly) {
        String what = !weekly
                ? say("counted.daily")
                : selection.pathogen().isEmpty()
                        ? sentences.of(SeriesSettings.counted(settings, region, selection.measure()))
                        : say(
                                "counted.confirmed",
                                pathogen(selection.pathogen()),
                                say("measure." + selection.measure()));
        return selection.ageGroup().isEmpty() ? what : what + ", " + say("ages", selection.ageGroup());
    }

    /** What a kind of {@link Missed} counts. */
    String kind(String kind, Selection selection, String region) {
        if (kind.equals(Missed.INFECTIONS)) {
            return say("counted.infections");
        }
        String all = sentences.of(SeriesSettings.counted(settings, region, selection.measure()));
        return (kind.isEmpty() ? all : say("counted.due", all, pathogen(kind)))
                + (selection.ageGroup().isEmpty() ? "" : ", " + say("ages", selection.ageGroup()));
    }

    /** From a row's {@code reason_code}. */
    String reason(@Nullable String code) {
        return Message.parse(code).map(sentences::of).orElse("");
    }

    public String title(Alert alert) {
        return title(alert, null);
    }

    private String title(Alert alert, @Nullable Measure chosen) {
        List<String> series = new ArrayList<>();
        Optional.ofNullable(alert.getPathogen()).ifPresent(name -> series.add(pathogen(name)));
        Optional.ofNullable(alert.getMeasure())
                .filter(measure -> measure != chosen)
                .ifPresent(measure -> series.add(say("measure." + measure)));
        Optional.ofNullable(alert.getAgeGroup()).ifPresent(group -> series.add(say("ages", group)));
        return name(alert.getRegion()) + (series.isEmpty() ? "" : " (" + String.join(", ", series) + ")");
    }

    /** The alert's own summary, with names for codes. Its figures could give a small count away, so it then has none. */
    public String sentence(Alert alert) {
        Message summary = Reasons.summaryOf(alert);
        boolean hidden = small.isOn()
                && (summary.holds(Code.LITERAL)
                        || Stream.of("cum_novelty", "cum_confirmed", "missing", "explained")
                                .anyMatch(
                                        name -> small.hides(alert.getEvidence().getOrDefault(name, Double.NaN))));
        if (hidden) {
            return title(alert) + ": " + rule(alert.getRule()).toLowerCase(language) + ", "
                    + say("span", alert.getStart(), alert.getEnd()) + ".";
        }
        // The advice of that one is a setting, which needs the code.
        Message named =
                summary.holds(Code.ALIAS_CLASH) ? summary : summary.with(alert.getRegion(), name(alert.getRegion()));
        return Sentences.printable(sentences.of(
                alert.getPathogen() == null ? named : named.with(alert.getPathogen(), pathogen(alert.getPathogen()))));
    }

    String lowered(String text) {
        return text.toLowerCase(language);
    }
}
