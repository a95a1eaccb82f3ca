package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Lag;
import io.undercount.avro.ModelDay;
import io.undercount.avro.ModelEstimate;
import io.undercount.avro.PathogenWeek;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariStatus;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words what each method makes of a region by itself, beside the one answer, and where they disagree. */
public record Checks(Story story) {
    private static final int MAX_EPISODES = 6;
    private static final int MAX_PATHOGENS = 3;

    /** The lag is that of the story's period. */
    public Section section(Optional<Lag> lag) {
        List<Section.Block> blocks = Stream.of(
                        episode(), positivity(), deaths(), lag.stream().map(this::lag), models())
                .flatMap(some -> some)
                .toList();
        return new Section(
                "checks",
                Story.say("heading.checks"),
                blocks.isEmpty() ? List.of(Section.Block.line(Story.say("checks.none"))) : blocks);
    }

    private static Point.Estimate percentMissed(SariEstimate episode) {
        DoubleUnaryOperator percent = rate -> 100 * Math.max(0, rate) / (1 + Math.max(0, rate));
        return episode.getRateLow() == null || episode.getLiveRate() == null
                ? Point.Estimate.NONE
                : new Point.Estimate(
                        percent.applyAsDouble(episode.getLiveRate()),
                        percent.applyAsDouble(episode.getRateLow()),
                        percent.applyAsDouble(Point.known(episode.getRateHigh())));
    }

    private static String span(SariEstimate episode) {
        return episode.getStartWeek()
                + (episode.getStartWeek().equals(episode.getEndWeek()) ? "" : " to " + episode.getEndWeek());
    }

    private Stream<Section.Block> episode() {
        Wording words = story.words;
        return story.episodes().stream()
                .filter(row -> story.overlaps(row.getStartWeek(), row.getEndWeek())
                        && percentMissed(row).isKnown())
                .limit(1)
                .flatMap(row -> {
                    boolean sure = row.getRateLow() > 0;
                    boolean disagree = row.getStatus() != SariStatus.NOT_ESTIMABLE
                            && sure != (row.getStatus() == SariStatus.UNDER_REPORTED);
                    return Stream.concat(
                            Stream.of(Section.Block.line(Story.say(
                                    "check.episode",
                                    span(row),
                                    words.whole(Point.known(row.getCumNovelty())),
                                    row.getMeasure(),
                                    words.whole(Point.known(row.getCumConfirmed())),
                                    words.percent(percentMissed(row).value()),
                                    words.range(percentMissed(row))))),
                            Stream.of(Section.Block.of(
                                            Section.Style.WARNING,
                                            Story.say(sure ? "check.paper.above" : "check.paper.below")))
                                    .filter(same -> disagree));
                });
    }

    private Stream<Section.Block> positivity() {
        Wording words = story.words;
        List<PathogenWeek> rows = story.results.all(Catalogue.PATHOGEN_WEEKS, story.stratum()).stream()
                .filter(row -> row.getEstimated() != null
                        && story.overlaps(row.getWeek(), row.getWeek())
                        && (!story.briefing.ofPathogen()
                                || row.getPathogen()
                                        .equals(story.briefing.selection().pathogen())))
                .toList();
        String latest = rows.stream()
                .map(PathogenWeek::getWeek)
                .max(Comparator.naturalOrder())
                .orElse("");
        return rows.stream()
                .filter(row -> row.getWeek().equals(latest))
                .sorted(Comparator.comparing(PathogenWeek::getEstimated).reversed())
                .limit(MAX_PATHOGENS)
                .map(row -> Section.Block.line(Story.say(
                        "check.positivity",
                        latest,
                        words.whole(row.getEstimated()),
                        words.range(
                                Point.Estimate.of(row.getEstimated(), row.getEstimatedLow(), row.getEstimatedHigh())),
                        row.getMeasure(),
                        words.pathogen(row.getPathogen()),
                        row.getConfirmed(),
                        row.getTested())));
    }

    private Stream<Section.Block> deaths() {
        Wording words = story.words;
        return story.results.all(Catalogue.ASCERTAINMENT, Keys.prefix(story.region)).stream()
                .filter(row -> !row.getDate().isAfter(story.until))
                .reduce((earlier, later) -> later)
                .stream()
                .filter(row -> row.getAscertainment() != null)
                .map(row -> Section.Block.line(Story.say(
                                "check.deaths",
                                words.percent(100 * row.getAscertainment()),
                                words.range(new Point.Estimate(
                                        0,
                                        100 * Point.known(row.getAscertainmentLow()),
                                        100 * Point.known(row.getAscertainmentHigh()))),
                                words.date(row.getDate()))
                        + noted(row.getReason())));
    }

    private static String noted(@Nullable String reason) {
        return reason == null ? "" : " " + Story.say("check.note", reason);
    }

    private Section.Block lag(Lag lag) {
        return Section.Block.line(
                lag.getLagDays() == null
                        ? Story.say(
                                "check.lag.none",
                                Objects.toString(lag.getWindowFrom(), "its start"),
                                Objects.toString(lag.getWindowTo(), "its end"),
                                lag.getReason())
                        : Story.say(
                                        "check.lag",
                                        lag.getWindowFrom(),
                                        lag.getWindowTo(),
                                        lag.getLagDays(),
                                        lag.getLagLow(),
                                        lag.getLagHigh())
                                + (lag.getAllowanceDays() == 0
                                        ? ""
                                        : " "
                                                + Story.say(
                                                        "check.lag.allowed",
                                                        lag.getAllowanceDays(),
                                                        lag.getLagDays() - lag.getAllowanceDays()))
                                + noted(lag.getReason()));
    }

    private Stream<Section.Block> models() {
        Map<String, String> doubts = story.results.all(Catalogue.MODEL_ESTIMATES, "").stream()
                .filter(row -> row.getQuantity().equals("fit_rmse") && row.getReason() != null)
                .collect(Collectors.toMap(ModelEstimate::getScenario, ModelEstimate::getReason, (one, other) -> one));
        return story.results.all(Catalogue.MODEL_DAYS, "").stream()
                .filter(day -> day.getRegion().equals(story.region))
                .collect(Collectors.toMap(
                        ModelDay::getScenario,
                        day -> day,
                        BinaryOperator.maxBy(Comparator.comparing(ModelDay::getMissed)),
                        TreeMap::new))
                .values()
                .stream()
                .filter(peak -> peak.getMissedHigh() >= 1)
                .map(peak -> Section.Block.line(
                        doubts.containsKey(peak.getScenario())
                                ? Story.say("check.model.none", peak.getScenario(), doubts.get(peak.getScenario()))
                                : Story.say(
                                        "check.model",
                                        peak.getScenario(),
                                        story.words.whole(peak.getMissed()),
                                        story.words.range(
                                                new Point.Estimate(0, peak.getMissedLow(), peak.getMissedHigh())),
                                        String.valueOf(peak.getDate()))));
    }

    /** Each with what its alerts said, so that the page has one verdict. Empty if there is none. */
    public Optional<Section> episodes(List<Alert> alerts) {
        Wording words = story.words;
        List<SariEstimate> all = story.episodes();
        List<List<Section.Cell>> rows = all.stream()
                .limit(MAX_EPISODES)
                .map(row -> List.of(
                        Section.Cell.of(span(row)),
                        Section.Cell.of(finding(row, alerts), requireNonNullElse(row.getReason(), "")),
                        row.getCause() == null ? Section.Cell.NONE : Section.Cell.of(words.pathogen(row.getCause())),
                        Section.Cell.of(
                                words.whole(Point.known(row.getCumNovelty())),
                                row.getCumNoveltyLow() == null
                                        ? ""
                                        : words.say(
                                                "range",
                                                words.whole(row.getCumNoveltyLow()),
                                                words.whole(Point.known(row.getCumNoveltyHigh())))),
                        Section.Cell.of(words.whole(Point.known(row.getCumConfirmed()))),
                        percentMissed(row).isKnown()
                                ? Section.Cell.of(
                                        words.percent(percentMissed(row).value()),
                                        words.range(percentMissed(row)) + "%")
                                : Section.Cell.NONE))
                .toList();
        Stream<Section.Block> blocks = Stream.concat(
                Stream.of(Section.Block.table(
                        Stream.of("episode", "finding", "cause", "excess", "confirmed", "share")
                                .map(Story::say)
                                .toList(),
                        rows)),
                Stream.of(Section.Block.note(Story.say("episodes.more", all.size() - MAX_EPISODES)))
                        .filter(same -> all.size() > MAX_EPISODES));
        return all.isEmpty()
                ? Optional.empty()
                : Optional.of(new Section("episodes", Story.say("heading.episodes"), blocks.toList()));
    }

    private String finding(SariEstimate episode, List<Alert> alerts) {
        return Stream.of(AlertRule.SARI_UNDER_REPORTING, AlertRule.UNEXPLAINED_EXCESS)
                .map(rule -> AlertDraft.idOf(
                        rule, story.region, episode.getMeasure(), episode.getAgeGroup(), episode.getStartWeek()))
                .flatMap(id -> alerts.stream()
                        .filter(alert -> alert.getAlertId().equals(id) && alert.getState() != AlertState.RETRACTED))
                .findFirst()
                .map(alert -> alert.getEnd().compareTo(episode.getEndWeek()) < 0
                        ? Story.say("finding.until", story.words.rule(alert.getRule()), alert.getEnd())
                        : story.words.rule(alert.getRule()))
                .orElse(Story.say("finding.none"));
    }
}
