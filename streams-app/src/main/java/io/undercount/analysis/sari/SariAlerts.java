package io.undercount.analysis.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The alerts of one series. An alert is active while its rule holds for an open episode. If the rule held only up to an
 * earlier week, the alert is resolved there; so its state follows from the reports, whenever they came. Provisional
 * weeks can raise an alert, and cannot resolve one.
 */
final class SariAlerts {
    private final WeeklySeries series;
    private final Reference reference;
    private final LiveEstimates estimates;
    private final int settledThrough;
    private final Settings settings;

    /** The episode up to the last week in which a rule held, and the other age groups that its alerts speak for. */
    private record Grounds(Episode episode, LiveEstimates.Live live, boolean active, List<String> ageGroups) {}

    SariAlerts(
            WeeklySeries series, Reference reference, LiveEstimates estimates, int settledThrough, Settings settings) {
        this.series = series;
        this.reference = reference;
        this.estimates = estimates;
        this.settledThrough = settledThrough;
        this.settings = settings;
    }

    List<Alert> of(Episode episode, List<String> ageGroups) {
        Optional<Alert> unexplained = latest(episode, this::unexplainedSoFar, ageGroups)
                .map(grounds -> unexplained(
                        grounds,
                        grounds.active()
                                && (grounds.episode().end() == episode.end() || !estimates.isBlamed(episode))));
        Optional<Alert> underReporting =
                latest(episode, this::underReportedSoFar, ageGroups).map(this::underReporting);
        return Stream.concat(unexplained.stream(), underReporting.stream()).toList();
    }

    private Optional<Grounds> latest(
            Episode episode, Function<Episode, Optional<LiveEstimates.Live>> rule, List<String> ageGroups) {
        for (int week = episode.end(); week >= episode.start(); week--) {
            Episode soFar = episode.upTo(week);
            Optional<LiveEstimates.Live> live = rule.apply(soFar);
            if (live.isPresent()) {
                return Optional.of(new Grounds(soFar, live.get(), episode.open() && week >= settledThrough, ageGroups));
            }
        }
        return Optional.empty();
    }

    /** An excess that is mostly another pathogen's is told too, unless an alert of under-reporting tells of it. */
    private Optional<LiveEstimates.Live> unexplainedSoFar(Episode soFar) {
        if (isTooSmall(soFar)) {
            return Optional.empty();
        }
        if (!estimates.isBlamed(soFar)) {
            return estimates
                    .of(soFar)
                    .filter(live -> isSignificant(live) && (!live.isCovered() || live.isMostlyOthers()));
        }
        return estimates.isMostlyOthers(soFar)
                ? estimates.of(soFar).filter(live -> isSignificant(live) && !isUnderReported(live))
                : Optional.empty();
    }

    private boolean isTooSmall(Episode soFar) {
        return estimates.total(soFar) < settings.get(SariSettings.LEAST_EXCESS);
    }

    private Optional<LiveEstimates.Live> underReportedSoFar(Episode soFar) {
        return estimates.isBlamed(soFar) ? estimates.of(soFar).filter(this::isUnderReported) : Optional.empty();
    }

    /** Whether the excess so far is large enough for an alert, and its interval lies above zero. */
    boolean isClear(Episode soFar) {
        return !isTooSmall(soFar)
                && estimates.of(soFar).filter(live -> live.novelty().low() > 0).isPresent();
    }

    private boolean isSignificant(LiveEstimates.Live live) {
        return live.novelty().low() > 0 || live.tests().pNovelty() < settings.get(SariSettings.ALPHA);
    }

    private boolean isUnderReported(LiveEstimates.Live live) {
        return live.missing().low() > 0
                || live.tests().verdict(settings.get(SariSettings.ALPHA)) == Novelty.Verdict.UNDER_REPORTED;
    }

    private Alert underReporting(Grounds grounds) {
        LiveEstimates.Live live = grounds.live();
        Estimate rate = live.rate();
        Optional<Double> untested = estimates.untestedIfMostlyNegative(
                grounds.episode(), live.tests().missing());
        Severity unsure = rate.low() > 0 ? Severity.WARNING : Severity.INFO;
        String summary = "%s: about %s %s SARI %s %s were not confirmed, beside %s that were%s%s; %s."
                .formatted(
                        series.name(),
                        Figures.words(live.missing().value()),
                        range(live.missing()),
                        series.measure,
                        span(grounds.episode()),
                        Figures.words((double) live.tests().confirmed()),
                        estimates
                                .others(grounds.episode(), live)
                                .map(others -> ", in an excess that is " + others)
                                .orElse(""),
                        caveat(grounds),
                        estimates
                                .mostlyNegative(grounds.episode(), live.tests().missing())
                                .orElse("check testing and reporting"));
        // Where another pathogen is the main cause, or tests were negative, what is not confirmed may be something
        // else.
        String watched = settings.get(SariSettings.PATHOGEN);
        boolean critical = untested.isEmpty()
                && rate.low() >= settings.get(SariSettings.CRITICAL_RATE)
                && watched.equals(estimates.cause(grounds.episode(), watched));
        return draft(AlertRule.SARI_UNDER_REPORTING, grounds, grounds.active())
                .evidence("cum_confirmed", live.tests().confirmed())
                .evidence("missing", live.tests().missing())
                .evidence("rate", rate.value())
                .evidence("rate_low", rate.low())
                .evidence("rate_high", rate.high())
                .evidence("untested_high", untested.map(Math::rint).orElse(null))
                .build(critical ? Severity.CRITICAL : unsure, isHistorical(grounds, grounds.active()), summary);
    }

    private Alert unexplained(Grounds grounds, boolean active) {
        LiveEstimates.Live live = grounds.live();
        Estimate novelty = live.novelty();
        String others = estimates
                .others(grounds.episode(), live)
                .map(words -> ", " + words)
                .orElse("");
        String notBlamed = live.tests().confirmed() > 0
                ? estimates.whyNotBlamed(grounds.episode())
                : live.tests().comparedWeeks() == 0
                        ? "no confirmed count is reported"
                        : "none is confirmed" + (others.isEmpty() ? "" : " as " + settings.get(SariSettings.PATHOGEN));
        String summary = "%s: about %s more SARI %s %s than the season explains %s%s%s"
                .formatted(
                        series.name(),
                        Figures.words(novelty.value()),
                        series.measure,
                        range(novelty),
                        span(grounds.episode()),
                        others,
                        live.isMostlyOthers()
                                ? caveat(grounds) + "."
                                : ", and " + notBlamed + caveat(grounds) + "; look for a cause.");
        return draft(AlertRule.UNEXPLAINED_EXCESS, grounds, active)
                .build(
                        novelty.low() > 0 && !live.isMostlyOthers() ? Severity.WARNING : Severity.INFO,
                        isHistorical(grounds, active),
                        summary);
    }

    private AlertDraft draft(AlertRule rule, Grounds grounds, boolean active) {
        LiveEstimates.Live live = grounds.live();
        return new AlertDraft(
                        rule,
                        series.region,
                        series.measure,
                        series.ageGroup,
                        series.week(grounds.episode().start()))
                .until(series.week(grounds.episode().end()), active)
                .evidence("weeks", live.tests().weeks())
                .evidence("cum_novelty", live.tests().total())
                .evidence(
                        "explained",
                        live.explained() > 0 ? Math.min(live.tests().total(), Math.round(live.explained())) : null)
                .evidence("cum_novelty_low", Math.floor(live.novelty().low()))
                .evidence("cum_novelty_high", Math.ceil(live.novelty().high()));
    }

    private boolean isHistorical(Grounds grounds, boolean active) {
        return series.isHistorical(grounds.episode().end(), active, new Timeliness(settings));
    }

    private String caveat(Grounds grounds) {
        List<String> caveats = new ArrayList<>(reference.caveats(grounds.episode()));
        if (!grounds.ageGroups().isEmpty()) {
            caveats.add(
                    0,
                    (series.ageGroup == null ? "seen" : "also seen") + " in the age group"
                            + (grounds.ageGroups().size() == 1 ? " " : "s ") + Words.list(grounds.ageGroups()));
        }
        if (grounds.episode().end() > settledThrough) {
            caveats.add("the newest weeks are provisional");
        }
        return caveats.isEmpty() ? "" : " (" + String.join("; ", caveats) + ")";
    }

    private static String range(Estimate count) {
        return "(" + Figures.words(Math.max(0, Math.floor(count.low()))) + " to "
                + Figures.words(Math.ceil(count.high())) + ")";
    }

    private String span(Episode episode) {
        return episode.start() == episode.end()
                ? "in " + series.week(episode.start())
                : "from " + series.week(episode.start()) + " to " + series.week(episode.end());
    }
}
