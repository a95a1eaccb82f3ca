package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The alerts of one series. An alert is active while its rule holds for an open episode. If the rule held only up to an
 * earlier week, the alert is resolved there; so its state follows from the reports, whenever they came. Provisional weeks
 * can raise an alert, and cannot resolve one.
 */
final class SariAlerts {
    private final WeeklySeries series;
    private final Reference reference;
    private final LiveEstimates estimates;
    private final int settledThrough;
    private final Settings settings;

    SariAlerts(
            WeeklySeries series, Reference reference, LiveEstimates estimates, int settledThrough, Settings settings) {
        this.series = series;
        this.reference = reference;
        this.estimates = estimates;
        this.settledThrough = settledThrough;
        this.settings = settings;
    }

    /** Those that an episode's alerts can have. */
    static Stream<String> idsOf(WeeklySeries series, Episode episode) {
        return Stream.of(AlertRule.UNEXPLAINED_EXCESS, AlertRule.SARI_UNDER_REPORTING)
                .map(rule -> AlertDraft.idOf(
                        rule, series.region(), series.measure(), series.ageGroup(), series.week(episode.start())));
    }

    /** {@code ageGroups} are the others that they speak for. */
    List<Alert> of(Episode episode, List<String> ageGroups) {
        Predicate<LiveEstimates.Live> holds = soFar -> episode.open() && soFar.episode.end() >= settledThrough;
        boolean attributed =
                estimates.of(episode).filter(LiveEstimates.Live::isAttributed).isPresent();
        Optional<Alert> unexplained = latest(episode, this::isUnexplained)
                .map(soFar -> unexplained(
                        soFar, holds.test(soFar) && (soFar.episode.end() == episode.end() || !attributed), ageGroups));
        Optional<Alert> underReporting = latest(episode, soFar -> soFar.isAttributed() && isUnderReported(soFar))
                .map(soFar -> underReporting(soFar, holds.test(soFar), ageGroups));
        return Stream.concat(unexplained.stream(), underReporting.stream()).toList();
    }

    /** The episode up to the last week in which a rule held. */
    private Optional<LiveEstimates.Live> latest(Episode episode, Predicate<LiveEstimates.Live> rule) {
        for (int week = episode.end(); week >= episode.start(); week--) {
            Optional<LiveEstimates.Live> soFar =
                    estimates.of(episode.upTo(week)).filter(rule);
            if (soFar.isPresent()) {
                return soFar;
            }
        }
        return Optional.empty();
    }

    /** An excess that is mostly another pathogen's is told too, unless an alert of under-reporting tells of it. */
    private boolean isUnexplained(LiveEstimates.Live live) {
        return isLargeEnough(live)
                && (live.isAttributed()
                        ? live.isMostlyOthers() && isSignificant(live) && !isUnderReported(live)
                        : isSignificant(live) && (live.isMostlyOthers() || !live.isCovered()));
    }

    private boolean isLargeEnough(LiveEstimates.Live live) {
        return live.total() >= settings.get(SariParameters.LEAST_EXCESS);
    }

    /** Whether the excess so far is large enough for an alert, and its interval lies above zero. */
    boolean isClear(Episode soFar) {
        return estimates
                .of(soFar)
                .filter(live -> isLargeEnough(live) && live.novelty().low() > 0)
                .isPresent();
    }

    private boolean isSignificant(LiveEstimates.Live live) {
        return live.novelty().low() > 0 || live.tests().pNovelty() < settings.get(SariParameters.ALPHA);
    }

    private boolean isUnderReported(LiveEstimates.Live live) {
        return live.missing().low() > 0
                || live.tests().verdict(settings.get(SariParameters.ALPHA)) == Novelty.Verdict.UNDER_REPORTED;
    }

    private Alert underReporting(LiveEstimates.Live live, boolean active, List<String> ageGroups) {
        Estimate rate = live.rate();
        Optional<Double> untested = live.untestedIfMostlyNegative(live.tests().missing());
        Severity unsure = rate.low() > 0 ? Severity.WARNING : Severity.INFO;
        Message summary = Code.UNDER_REPORTING.with(
                series.name(),
                live.tests().missing(),
                range(live.missing()),
                series.measure(),
                span(live.episode),
                live.tests().confirmed(),
                live.others().map(Code.IN_AN_EXCESS_THAT_IS::with).stream().toList(),
                caveats(live, ageGroups),
                untested.map(most -> Code.MOSTLY_TESTED_NEGATIVE.with(Math.round(most)))
                        .orElseGet(Code.CHECK_TESTING::with));
        // Where another pathogen is the main cause, or tests were negative, the unconfirmed may be something else.
        String watched = settings.get(SeriesSettings.PATHOGEN);
        boolean critical = untested.isEmpty()
                && rate.low() >= settings.get(SariParameters.CRITICAL_RATE)
                && watched.equals(live.cause(watched));
        return draft(AlertRule.SARI_UNDER_REPORTING, live, active)
                .evidence("cum_confirmed", live.tests().confirmed())
                .evidence("missing", live.tests().missing())
                .evidence("rate", rate.value())
                .evidence("rate_low", rate.low())
                .evidence("rate_high", rate.high())
                .evidence("untested_high", untested.map(Math::rint).orElse(null))
                .build(critical ? Severity.CRITICAL : unsure, isHistorical(live, active), summary);
    }

    private Alert unexplained(LiveEstimates.Live live, boolean active, List<String> ageGroups) {
        Estimate novelty = live.novelty();
        List<Object> arguments = new ArrayList<>(List.of(
                series.name(),
                Math.round(novelty.value()),
                series.measure(),
                range(novelty),
                span(live.episode),
                live.others().stream().toList(),
                caveats(live, ageGroups)));
        if (!live.isMostlyOthers()) {
            arguments.add(whyUnexplained(live));
        }
        return draft(AlertRule.UNEXPLAINED_EXCESS, live, active)
                .build(
                        novelty.low() > 0 && !live.isMostlyOthers() ? Severity.WARNING : Severity.INFO,
                        isHistorical(live, active),
                        new Message(
                                live.isMostlyOthers() ? Code.EXCESS_OF_OTHERS : Code.UNEXPLAINED_EXCESS, arguments));
    }

    private Message whyUnexplained(LiveEstimates.Live live) {
        if (live.tests().confirmed() > 0) {
            return live.whyNotAttributed();
        }
        if (live.tests().comparedWeeks() == 0) {
            return Code.CONFIRMED_NOT_REPORTED.with();
        }
        return live.others().isEmpty()
                ? Code.NONE_CONFIRMED.with()
                : Code.NONE_CONFIRMED_AS.with(settings.get(SeriesSettings.PATHOGEN));
    }

    private AlertDraft draft(AlertRule rule, LiveEstimates.Live live, boolean active) {
        return new AlertDraft(
                        rule, series.region(), series.measure(), series.ageGroup(), series.week(live.episode.start()))
                .until(series.week(live.episode.end()), active)
                .evidence("weeks", live.tests().weeks())
                .evidence("cum_novelty", live.total())
                .evidence(
                        "explained", live.explained() > 0 ? Math.min(live.total(), Math.round(live.explained())) : null)
                .evidence("cum_novelty_low", Math.floor(live.novelty().low()))
                .evidence("cum_novelty_high", Math.ceil(live.novelty().high()));
    }

    private boolean isHistorical(LiveEstimates.Live live, boolean active) {
        return series.isHistorical(live.episode.end(), active, new Timeliness(settings));
    }

    private List<Message> caveats(LiveEstimates.Live live, List<String> ageGroups) {
        List<Message> caveats = new ArrayList<>(reference.caveats(live.episode));
        if (!ageGroups.isEmpty()) {
            Message seen = (ageGroups.size() == 1 ? Code.SEEN_IN_GROUP : Code.SEEN_IN_GROUPS).with(ageGroups);
            caveats.add(0, series.ageGroup() == null ? seen : Code.ALSO.with(seen));
        }
        if (live.episode.end() > settledThrough) {
            caveats.add(Code.WEEKS_PROVISIONAL.with());
        }
        return caveats;
    }

    private static Message range(Estimate count) {
        return Code.COUNT_BETWEEN.with((long) Math.max(0, Math.floor(count.low())), (long) Math.ceil(count.high()));
    }

    private Message span(Episode episode) {
        return episode.start() == episode.end()
                ? Code.IN_WEEK.with(series.week(episode.start()))
                : Code.BETWEEN_WEEKS.with(series.week(episode.start()), series.week(episode.end()));
    }
}
