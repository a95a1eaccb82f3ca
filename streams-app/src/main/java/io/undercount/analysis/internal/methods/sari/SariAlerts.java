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
import io.undercount.epi.sari.internal.Alarm;
import io.undercount.epi.sari.internal.DetectionResults;
import io.undercount.epi.sari.internal.MonitorRules;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final DetectionResults detections;
    private final Reference reference;
    private final LiveEstimates estimates;
    private final int settledThrough;
    private final Settings settings;
    private final Map<Episode, List<Grounds>> found = new HashMap<>();

    SariAlerts(
            WeeklySeries series,
            DetectionResults detections,
            Reference reference,
            LiveEstimates estimates,
            Settings settings) {
        this.detections = detections;
        this.series = series;
        this.reference = reference;
        this.estimates = estimates;
        settledThrough = series.completeness().settledThrough();
        this.settings = settings;
    }

    /** Those that an episode's alerts can have. */
    static Stream<String> idsOf(WeeklySeries series, Episode episode) {
        return Stream.of(AlertRule.UNEXPLAINED_EXCESS, AlertRule.SARI_UNDER_REPORTING)
                .map(rule -> AlertDraft.idOf(
                        rule, series.region(), series.measure(), series.ageGroup(), series.week(episode.start())));
    }

    /** An episode up to the last week in which a rule held. */
    private record Grounds(AlertRule rule, LiveEstimates.Live live, boolean active, Severity severity) {}

    /** What an episode's row and its alert of under-reporting both give. Provisional weeks that only blur a clear verdict are left out. */
    Optional<LiveEstimates.Live> verdictOn(Episode episode) {
        return groundsOf(episode).stream()
                .filter(grounds -> grounds.rule() == AlertRule.SARI_UNDER_REPORTING && grounds.active())
                .map(Grounds::live)
                .findFirst()
                .or(() -> estimates.of(episode));
    }

    /** {@code ageGroups} are the others that they speak for. */
    List<Alert> of(Episode episode, List<String> ageGroups) {
        return groundsOf(episode).stream()
                .map(grounds -> grounds.rule() == AlertRule.UNEXPLAINED_EXCESS
                        ? unexplained(grounds, ageGroups)
                        : underReporting(grounds, verdictOn(episode).orElseThrow(), ageGroups))
                .toList();
    }

    /** The most that those would say. */
    Sighting.Urgency urgencyOf(Episode episode) {
        return groundsOf(episode).stream()
                .map(grounds -> Sighting.Urgency.of(grounds.rule(), grounds.severity()))
                .max(Comparator.naturalOrder())
                .orElse(Sighting.Urgency.NO_ALERT);
    }

    private List<Grounds> groundsOf(Episode episode) {
        return found.computeIfAbsent(episode, unused -> {
            Predicate<LiveEstimates.Live> holds = soFar -> episode.open() && soFar.episode.end() >= settledThrough;
            List<Grounds> all = new ArrayList<>();
            latest(episode, this::isUnexplained)
                    .ifPresent(soFar -> all.add(new Grounds(
                            AlertRule.UNEXPLAINED_EXCESS,
                            soFar,
                            holds.test(soFar)
                                    && (soFar.episode.end() == episode.end()
                                            || estimates
                                                    .of(episode)
                                                    .filter(LiveEstimates.Live::isAttributed)
                                                    .isEmpty()),
                            soFar.hasExcess() && !soFar.isMostlyOthers() ? Severity.WARNING : Severity.INFO)));
            latest(episode, this::isUnderReported)
                    .ifPresent(soFar -> all.add(new Grounds(
                            AlertRule.SARI_UNDER_REPORTING, soFar, holds.test(soFar), severityOfMissing(soFar))));
            return all;
        });
    }

    /** Where another pathogen is the main cause, or tests were negative, the unconfirmed may be something else. */
    private Severity severityOfMissing(LiveEstimates.Live live) {
        String watched = settings.get(SeriesSettings.PATHOGEN);
        double least = live.rate().low();
        boolean critical = least >= settings.get(SariParameters.CRITICAL_RATE)
                && live.untestedIfMostlyNegative(live.tests().missing()).isEmpty()
                && watched.equals(live.cause(watched));
        return critical ? Severity.CRITICAL : least > 0 ? Severity.WARNING : Severity.INFO;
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
                .filter(live -> isLargeEnough(live) && live.hasExcess())
                .isPresent();
    }

    private boolean isSignificant(LiveEstimates.Live live) {
        return live.hasExcess() || live.tests().pNovelty() < settings.get(SariParameters.ALPHA);
    }

    /** Where only the paper's tests say so, the alert is for information, and says that it is not clear. */
    private boolean isUnderReported(LiveEstimates.Live live) {
        return live.isUnderReported()
                || (live.isAttributed()
                        && live.tests().verdict(settings.get(SariParameters.ALPHA)) == Novelty.Verdict.UNDER_REPORTED);
    }

    /** Its figures are those of the episode's row, also once that has gone on without clear under-reporting. */
    private Alert underReporting(Grounds grounds, LiveEstimates.Live live, List<String> ageGroups) {
        Optional<Double> untested = live.untestedIfMostlyNegative(live.tests().missing());
        Message summary = live.episode.end() == grounds.live().episode.end()
                ? (live.isUnderReported() || reference instanceof PaperReference
                                ? Code.UNDER_REPORTING
                                : Code.UNDER_REPORTING_POSSIBLE)
                        .with(
                                series.name(),
                                Math.round(live.missing().value()),
                                range(live.missing()),
                                series.counted(),
                                span(series, live.episode.start(), live.episode.end()),
                                live.tests().confirmed(),
                                live.others().map(Code.IN_AN_EXCESS_THAT_IS::with).stream()
                                        .toList(),
                                caveats(live, ageGroups),
                                untested.map(most -> Code.MOSTLY_TESTED_NEGATIVE.with(Math.round(most)))
                                        .orElseGet(Code.CHECK_TESTING::with))
                : Code.UNDER_REPORTING_NO_LONGER.with(
                        series.name(),
                        series.counted(),
                        span(
                                series,
                                live.episode.start(),
                                grounds.live().episode.end()),
                        series.week(live.episode.end()),
                        live.total(),
                        range(live.novelty()),
                        live.tests().confirmed(),
                        caveats(live, ageGroups));
        AlertDraft draft = draft(grounds, live)
                .evidence("cum_confirmed", live.tests().confirmed())
                .evidence("untested_high", untested.map(Math::rint).orElse(null));
        if (live.hasMissing()) {
            draft.evidence("missing", live.missing().value())
                    .test("missing_low", live.missing().low(), 0)
                    .evidence("missing_high", live.missing().high())
                    .evidence("rate", live.rate().value())
                    .evidence("rate_low", live.rate().low())
                    .evidence("rate_high", live.rate().high());
        }
        return draft.build(grounds.severity(), isHistorical(grounds), summary);
    }

    private Alert unexplained(Grounds grounds, List<String> ageGroups) {
        LiveEstimates.Live live = grounds.live();
        Estimate novelty = live.novelty();
        List<Object> arguments = new ArrayList<>(List.of(
                series.name(),
                Math.round(novelty.value()),
                series.counted(),
                range(novelty),
                span(series, live.episode.start(), live.episode.end()),
                live.others().stream().toList(),
                caveats(live, ageGroups)));
        if (!live.isMostlyOthers()) {
            arguments.add(whyUnexplained(live));
        }
        return draft(grounds, live)
                .test("cum_novelty", live.total(), settings.get(SariParameters.LEAST_EXCESS))
                .test("cum_novelty_low", Math.floor(novelty.low()), 0)
                .build(
                        grounds.severity(),
                        isHistorical(grounds),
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

    private AlertDraft draft(Grounds grounds, LiveEstimates.Live live) {
        AlertDraft draft = new AlertDraft(
                        grounds.rule(),
                        series.region(),
                        series.measure(),
                        series.ageGroup(),
                        series.week(live.episode.start()))
                .until(series.week(grounds.live().episode.end()), grounds.active())
                .evidence("weeks", live.tests().weeks())
                .evidence("cum_novelty", live.total())
                .evidence(
                        "explained", live.explained() > 0 ? Math.min(live.total(), Math.round(live.explained())) : null)
                .evidence("cum_novelty_low", Math.floor(live.novelty().low()))
                .evidence("cum_novelty_high", Math.ceil(live.novelty().high()));
        live.episode.weeks().filter(detections::alarm).findFirst().ifPresent(week -> addAlarm(draft, week));
        return draft;
    }

    /** The episode's first alarm. Its week is a number such as 202011. */
    private void addAlarm(AlertDraft draft, int week) {
        MonitorRules rules = SariParameters.monitorRules(settings);
        draft.evidence(
                "alarm_week", 100 * series.week(week).year() + series.week(week).week());
        if (detections.tests(week) == Alarm.SUDDEN_RISE) {
            draft.test("alarm_score", detections.score(week), rules.threshold());
        } else {
            draft.test("alarm_cusum", detections.cusum(week), rules.cusumLimit());
        }
    }

    private boolean isHistorical(Grounds grounds) {
        return series.isHistorical(grounds.live().episode.end(), grounds.active(), new Timeliness(settings));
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

    static Message range(Estimate count) {
        return Code.COUNT_BETWEEN.with((long) Math.max(0, Math.floor(count.low())), (long) Math.ceil(count.high()));
    }

    static Message span(WeeklySeries series, int start, int end) {
        return start == end
                ? Code.IN_WEEK.with(series.week(start))
                : Code.BETWEEN_WEEKS.with(series.week(start), series.week(end));
    }
}
