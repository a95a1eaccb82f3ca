package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.outlook.SettledSeasons;
import io.undercount.analysis.internal.series.PublicationEvent;
import io.undercount.analysis.internal.series.SeriesChange;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.sari.ReportedTotals;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.NewLevel;
import io.undercount.epi.sari.internal.Shortfall;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Message;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Brings one series' rows up to date. Weeks before the first change, and episodes that ended before it, are left as they were sent. */
final class SeriesResults {
    /** A week enters the paper's baseline a year later. */
    private static final int BASELINE_LAG = 52;

    private static final String PROGRESS = "progress";

    final WeeklySeries series;
    private final SeriesChange change;
    private final Checkpoints checkpoints;
    private final Settings settings;
    private final Progress before;
    private final BitSet changePoints;
    private final boolean opensAtChangePoints;
    private final List<Sighting> sightings = new ArrayList<>();

    /** The first week that may now be judged otherwise. */
    private final int firstChanged;

    /** The start of the first episode that has been judged again, or is gone. */
    private int firstResighted = Integer.MAX_VALUE;

    private BitSet anomalies;
    private int lastPathogenRow;
    private boolean sightingsChanged;
    private @Nullable SeriesAnalysis analysis;

    private @Nullable List<PublicationEvent> events;

    SeriesResults(WeeklySeries series, SeriesChange change, Checkpoints checkpoints, Settings settings) {
        this.series = series;
        this.change = change;
        this.checkpoints = checkpoints;
        this.settings = settings;
        before = checkpoints.get(PROGRESS).map(Progress::new).orElseGet(Progress::new);
        anomalies = before.anomalies();
        lastPathogenRow = before.lastPathogenRow();
        opensAtChangePoints = settings.get(SariParameters.ONSET) == SariParameters.Onset.CHANGE_POINT;
        changePoints =
                change.isNone() ? before.changePoints() : detect(SariParameters.changeFinder(settings)::changePoints);
        int flipped = opensAtChangePoints
                ? difference(changePoints, before.changePoints()).nextSetBit(0)
                : -1;
        firstChanged = flipped < 0 ? change.firstIndex() : Math.min(flipped, change.firstIndex());
        before.fits().clear(Math.min(firstChanged, series.last()) + 1, Integer.MAX_VALUE);
    }

    /** Runs a detector on the known totals, closed up, and gives its findings their places on the axis. */
    private BitSet detect(Function<double[], BitSet> detector) {
        double[] totals = series.totals();
        BitSet found = detector.apply(Samples.known(totals));
        BitSet placed = new BitSet();
        for (int index = 0, known = 0; index < totals.length; index++) {
            if (!Double.isNaN(totals[index]) && found.get(known++)) {
                placed.set(index);
            }
        }
        return placed;
    }

    private static BitSet difference(BitSet one, BitSet other) {
        BitSet either = (BitSet) one.clone();
        either.xor(other);
        return either;
    }

    SeriesAnalysis analysis() {
        if (analysis == null) {
            analysis = new SeriesAnalysis(
                    series,
                    rupture(),
                    opensAtChangePoints ? changePoints : null,
                    new QuarterCheckpoints(checkpoints.in("fits"), before.fits()),
                    settings);
        }
        return analysis;
    }

    private Optional<EpiWeek> rupture() {
        return settings.find(SariParameters.RUPTURE, series.region());
    }

    List<NewLevel> newLevels() {
        return change.isNone() ? before.levels() : analysis().detections.newLevels();
    }

    List<Shortfall> shortfalls() {
        return change.isNone() ? before.shortfalls() : analysis().detections.shortfalls();
    }

    List<PublicationEvent> events() {
        events = events == null ? PublicationEvent.updated(before.events(), series, change) : events;
        return events;
    }

    /** A shortfall may show only in its third week. */
    private int firstRejudged() {
        List<Shortfall> now = shortfalls();
        return Stream.concat(now.stream(), before.shortfalls().stream())
                .filter(one -> !now.contains(one) || !before.shortfalls().contains(one))
                .mapToInt(Shortfall::start)
                .reduce(firstChanged, Math::min);
    }

    List<Sighting> sightings() {
        return sightings;
    }

    /** {@code caveat} is what a reader must know of every total. */
    void addWeeks(@Nullable Message caveat, Findings findings) {
        ResultKind<SariWeek> kind = series.ageGroup() == null ? Catalogue.SARI_WEEKS : Catalogue.SARI_AGE_WEEKS;
        if (!change.isNone() && findings.wants(kind)) {
            anomalies = detect(SariParameters.normalization(settings)::anomalies);
            int first = Math.min(firstRejudged(), firstChangedBaseline());
            int label = change.restarted()
                    ? 0
                    : Math.min(change.firstReported(), series.has(first) ? series.label(first) : Integer.MAX_VALUE);
            // The paper's detectors read the whole series, so any week's flags may flip.
            BitSet flipped = difference(anomalies, before.anomalies());
            flipped.or(difference(changePoints, before.changePoints()));
            analysis().outlook.resume(new SettledSeasons(checkpoints).before(firstRejudged()));
            WeekRows rows = new WeekRows(analysis(), changePoints, anomalies, caveat);
            IntStream.concat(
                            flipped.stream().map(series::label).filter(earlier -> earlier < label),
                            series.labelsFrom(label))
                    .forEach(each -> findings.add(kind, rows.of(each)));
        }
        if (!change.isNone() && findings.wants(Catalogue.PATHOGEN_WEEKS)) {
            lastPathogenRow = new PathogenRows(new Pathogens(series, settings.get(SeriesSettings.PATHOGEN)))
                    .add(change.firstReported(), lastPathogenRow, findings);
        }
    }

    /** An episode's weeks are left out of later baselines, and an episode may be found long after its start. */
    private int firstChangedBaseline() {
        int week = difference(
                        LiveReference.weeksOf(analysis().seasons.episodes()), LiveReference.weeksOf(before.episodes()))
                .nextSetBit(0);
        return week < 0 ? Integer.MAX_VALUE : week + BASELINE_LAG;
    }

    /**
     * @param dailyChange the first day whose daily count has changed
     * @param compared whether it has other series beside it, which may show the same outbreak
     */
    void addEpisodes(ReportedTotals daily, LocalDate dailyChange, boolean compared, Findings findings) {
        if (!findings.wants(estimates()) && !findings.wants(Catalogue.ALERTS)) {
            return;
        }
        List<Sighting> left = new ArrayList<>(before.sightings());
        int rejudged = firstRejudged();
        boolean sameSoFar = newLevels().equals(before.levels());
        for (Episode whole :
                change.isNone() ? before.episodes() : analysis().seasons.episodes()) {
            List<Sighting> old =
                    left.stream().takeWhile(each -> each.whole.equals(whole)).toList();
            sameSoFar &= !old.isEmpty() && whole.end() < rejudged;
            if (sameSoFar && holds(whole, dailyChange)) {
                left.removeAll(old);
                sightings.addAll(old);
            } else {
                if (sameSoFar) {
                    left.removeAll(old);
                    old.forEach(each -> remove(each, findings));
                }
                addEpisode(whole, daily, compared, findings);
            }
        }
        left.forEach(old -> remove(old, findings));
        if (!change.isNone()) {
            updateRowWithoutEpisode(findings);
        }
    }

    /** After the episodes. */
    void addTotals(boolean summed, Findings findings) {
        if (!change.isNone() && series.hasAnyTotal()) {
            new SeriesBreakdowns(analysis(), summed, checkpoints.in("totals"), settings)
                    .send(Math.min(firstRejudged(), firstResighted), findings);
        }
    }

    void addOutlook(String parent, Findings findings) {
        if (!change.isNone() && series.hasAnyTotal()) {
            analysis().outlook.send(firstRejudged(), parent, findings);
        }
    }

    private ResultKind<SariEstimate> estimates() {
        return series.ageGroup() == null ? Catalogue.SARI_ESTIMATES : Catalogue.SARI_AGE_ESTIMATES;
    }

    private void addEpisode(Episode whole, ReportedTotals daily, boolean compared, Findings findings) {
        for (Episode episode : analysis().reference.byCause(whole)) {
            Sighting sighting = sight(whole, episode, compared && findings.wants(Catalogue.ALERTS));
            if (findings.wants(estimates())) {
                findings.add(estimates(), new EpisodeEstimates(analysis(), settings).row(sighting, daily));
            }
        }
    }

    private void updateRowWithoutEpisode(Findings findings) {
        if (before.sightings().isEmpty()) {
            findings.remove(estimates(), estimates().keyOf(EpisodeEstimates.blank(series)));
        }
        if (sightings.isEmpty()) {
            new EpisodeEstimates(analysis(), settings)
                    .rowWithoutEpisode(rupture())
                    .ifPresent(row -> findings.add(estimates(), row));
        }
    }

    /** Whether what was sent of an episode whose own weeks are unchanged is still right. */
    private boolean holds(Episode whole, LocalDate dailyChange) {
        return !turnsHistorical(whole)
                && (series.ageGroup() != null || series.lastDay(whole.end()).isBefore(dailyChange));
    }

    /** Whether the series' new weeks may have made history of an episode's alerts. */
    private boolean turnsHistorical(Episode whole) {
        int days = new Timeliness(settings).historicalDays();

        return series.last() != before.last()
                && series.lastDay(series.last())
                        .isAfter(series.lastDay(whole.start()).plusDays(days))
                && !series.lastDay(before.last())
                        .isAfter(series.lastDay(whole.end()).plusDays(days));
    }

    private Sighting sight(Episode whole, Episode episode, boolean compared) {
        Sighting sighting = new Sighting(whole, episode);
        firstResighted = Math.min(firstResighted, whole.start());
        before.sightings().stream()
                .filter(old -> old.episode.start() == episode.start())
                .findFirst()
                .ifPresent(old -> {
                    sighting.meanError = old.meanError;
                    sighting.errorsHash = old.errorsHash;
                });
        if (compared) {
            int alarmed = episode.weeks()
                    .filter(analysis().detections::alarm)
                    .findFirst()
                    .orElse(episode.start());
            sighting.raised = IntStream.rangeClosed(alarmed, episode.end())
                    .filter(week -> analysis().alerts.isClear(episode.upTo(week)))
                    .findFirst()
                    .orElse(-1);
            // Many groups give many chances of a false alarm, so a group's excess must be clear.
            sighting.urgency = sighting.raised < 0
                    ? Sighting.Urgency.NO_ALERT
                    : analysis().alerts.urgencyOf(episode);
        }
        sightings.add(sighting);
        sightingsChanged = true;
        return sighting;
    }

    private void remove(Sighting old, Findings findings) {
        firstResighted = Math.min(firstResighted, old.whole.start());
        SariEstimate row = EpisodeEstimates.blank(series);
        row.setStartWeek(series.week(old.episode.start()).toString());
        findings.remove(estimates(), estimates().keyOf(row));
        if (old.told != null) {
            SariAlerts.idsOf(series, old.episode).forEach(id -> findings.remove(Catalogue.ALERTS, id));
        }
    }

    /** Sends an episode's alerts, which speak for some other age groups too, or if those are null, withdraws them. */
    void tell(Sighting sighting, @Nullable List<String> others, Findings findings) {
        if (Objects.equals(others, sighting.told)) {
            return;
        }
        if (others == null) {
            SariAlerts.idsOf(series, sighting.episode).forEach(id -> findings.remove(Catalogue.ALERTS, id));
        } else {
            analysis().alerts.of(sighting.episode, others).forEach(alert -> findings.add(Catalogue.ALERTS, alert));
        }
        sighting.told = others;
        sightingsChanged = true;
    }

    void save() {
        if (!change.isNone()) {
            analysis().outlook.keepIn(new SettledSeasons(checkpoints));
        }
        if (!change.isNone() || sightingsChanged) {
            checkpoints.put(
                    PROGRESS,
                    out -> new Progress(
                                    series.last(),
                                    before.fits(),
                                    changePoints,
                                    anomalies,
                                    newLevels(),
                                    shortfalls(),
                                    events(),
                                    sightings,
                                    lastPathogenRow)
                            .packInto(out));
        }
    }
}
