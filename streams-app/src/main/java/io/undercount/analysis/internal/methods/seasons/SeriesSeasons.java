package io.undercount.analysis.internal.methods.seasons;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.outlook.OutlookSettings;
import io.undercount.analysis.internal.outlook.SettledSeasons;
import io.undercount.analysis.internal.outlook.WeeklyTable;
import io.undercount.analysis.internal.outlook.WeeklyTable.Column;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Intensity;
import io.undercount.avro.Season;
import io.undercount.avro.Severity;
import io.undercount.epi.season.internal.SeasonCalendar;
import io.undercount.epi.season.internal.SeasonalSeries;
import io.undercount.epi.season.internal.SeasonalSeries.Reference;
import io.undercount.epi.season.internal.Thresholds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.stream.IntStream;

/** The rows and the alerts of one series' seasons. Weeks are known by their indices. */
final class SeriesSeasons {
    /** So many complete weeks in a row below a threshold end what was above it. */
    private static final int QUIET_WEEKS = 3;

    /** Fewer weeks at the start of a series are only the tail of a season. */
    private static final int LEAST_WEEKS = 13;

    /** An epidemic that is over in fewer weeks may have been a batch of old cases, and must not use up the season's alerts. */
    private static final int BRIEF_WEEKS = 4;

    private static final String SENT = "sent";

    private final Season blank;
    private final WeeklyTable table;
    private final double[] rates;
    private final BitSet lowerBounds;
    private final SeasonalSeries seasons;
    private final Timeliness timeliness;
    private final Checkpoints checkpoints;

    /** Seasons that start before it stay as they were sent. */
    private final int resumedAt;

    /** A row or an alert that has been sent of the season with a start. */
    private record Sent(int start, boolean isAlert, String key) {}

    /** {@code blank} names the series. Its weeks before {@code firstChanged} are as they were at its checkpoints. */
    SeriesSeasons(Season blank, WeeklyTable table, int firstChanged, Checkpoints checkpoints, Settings settings) {
        this.checkpoints = checkpoints;
        timeliness = new Timeliness(settings);
        // New weeks make history of a season's alerts for some time after its end.
        SortedMap<Integer, Reference> settled =
                new SettledSeasons(checkpoints).before(firstChanged - timeliness.historicalDays() / 7 - 2);
        resumedAt = settled.isEmpty() ? Integer.MIN_VALUE : settled.firstKey();
        this.blank = blank;
        this.table = table;
        rates = table.rates(Column.CASES, requireNonNullElse(blank.getPathogen(), WeeklyTable.ALL_CAUSES));
        lowerBounds = table.marked(Column.LOWER_BOUND);
        seasons = new SeasonalSeries(
                table.axis(),
                rates,
                table.marked(Column.UNUSUAL),
                table.marked(Column.NEW_LEVEL),
                OutlookSettings.weeks(settings, blank.getRegion()),
                settled);
    }

    private Season newRow() {
        Season row = new Season();
        row.setRegion(blank.getRegion());
        row.setMeasure(blank.getMeasure());
        row.setAgeGroup(blank.getAgeGroup());
        row.setPathogen(blank.getPathogen());
        return row;
    }

    void addTo(Findings findings, boolean alerts) {
        List<Sent> sent = new ArrayList<>();
        for (Sent old : checkpoints
                .get(SENT)
                .map(in -> in.list(() -> new Sent(in.integer(), in.flag(), in.text())))
                .orElse(List.of())) {
            if (old.start < resumedAt) {
                sent.add(old);
            } else {
                findings.remove(old.isAlert ? Catalogue.ALERTS : Catalogue.SEASONS, old.key);
            }
        }
        if (seasons.years().isEmpty()) {
            Season row = newRow();
            Reasons.set(row, Code.TOO_SHORT_FOR_SEASONS.with());
            findings.add(Catalogue.SEASONS, row);
            sent.add(new Sent(0, false, Catalogue.SEASONS.keyOf(row)));
        }
        for (SeasonCalendar.Year year : seasons.years()) {
            int[] weeks = IntStream.rangeClosed(Math.max(0, year.start()), year.end())
                    .filter(week -> seasons.isWatched(week) && !Double.isNaN(rates[week]))
                    .toArray();
            if (weeks.length >= (year.start() < 0 && year.end() < rates.length - 1 ? LEAST_WEEKS : 1)) {
                OneSeason season = new OneSeason(year, weeks);
                Season row = season.row();
                findings.add(Catalogue.SEASONS, row);
                sent.add(new Sent(year.start(), false, Catalogue.SEASONS.keyOf(row)));
                for (Alert alert : alerts ? season.alerts() : List.<Alert>of()) {
                    findings.add(Catalogue.ALERTS, alert);
                    sent.add(new Sent(year.start(), true, alert.getAlertId()));
                }
            }
        }
        checkpoints.put(
                SENT,
                out -> out.list(
                        sent, each -> out.number(each.start).flag(each.isAlert).text(each.key)));
        new SettledSeasons(checkpoints).keep(seasons, rates.length - 1);
    }

    /** A rate as a count of the whole source, as that was in a week. */
    private double whole(double rate, int week) {
        return rate * table.get(Column.EXPOSURE)[week] / table.get(Column.SHARE)[week];
    }

    private final class OneSeason {
        private final SeasonCalendar.Year year;
        private final Reference reference;

        /** Those that have counts. */
        private final int[] weeks;

        /** Each one's level. All are at baseline without thresholds. */
        private final int[] levels;

        /** The places among the weeks at which an epidemic starts. There is another only after one that was brief. */
        private final List<Integer> onsets = new ArrayList<>();

        OneSeason(SeasonCalendar.Year year, int[] weeks) {
            this.year = year;
            this.weeks = weeks;
            reference = seasons.referenceOf(year);
            Thresholds thresholds = reference.thresholds();
            levels = Arrays.stream(weeks)
                    .map(week -> thresholds == null ? Thresholds.BASELINE : thresholds.levelOf(rates[week]))
                    .toArray();
            for (int place = 0; place < weeks.length; place++) {
                if (startsAt(place)) {
                    onsets.add(place);
                    place = lengthOf(place) < BRIEF_WEEKS ? place + lengthOf(place) : weeks.length;
                }
            }
        }

        /** Of the weeks from an onset to its end. One that has not ended is as long as can be. */
        private int lengthOf(int onset) {
            return IntStream.range(onset, weeks.length)
                            .filter(place -> levels[place] > Thresholds.BASELINE && endsAt(place, Thresholds.LOW))
                            .findFirst()
                            .orElse(onset + weeks.length)
                    - onset
                    + 1;
        }

        /** One week above the threshold is often chance. */
        private boolean startsAt(int place) {
            boolean next = place + 1 < weeks.length && levels[place + 1] > Thresholds.BASELINE;
            boolean clear = levels[place] >= Thresholds.MEDIUM && isClearlyAbove(place);
            return levels[place] > Thresholds.BASELINE && (next || clear);
        }

        /** Of the epidemic threshold, by two standard deviations of a count. */
        private boolean isClearlyAbove(int place) {
            double threshold = whole(requireNonNull(reference.thresholds()).epidemic(), weeks[place]);
            return Math.sqrt(whole(rates[weeks[place]], weeks[place])) - Math.sqrt(threshold) > 1;
        }

        private boolean isOver() {
            return year.end() < rates.length - 1 || !seasons.isWatched(year.end());
        }

        /** Whether the weeks after a place have been below a level for long enough. */
        private boolean endsAt(int place, int level) {
            int end = Math.min(weeks.length, place + 1 + QUIET_WEEKS);
            return (end - place > QUIET_WEEKS || isOver())
                    && IntStream.range(place + 1, end)
                            .allMatch(later -> levels[later] < level && !lowerBounds.get(weeks[later]));
        }

        private String label(int place) {
            return table.week(weeks[place]).toString();
        }

        Season row() {
            int last = weeks.length - 1;
            int onset =
                    onsets.stream().max(Comparator.comparingInt(this::lengthOf)).orElse(weeks.length);
            int peak = IntStream.rangeClosed(onsets.isEmpty() ? 0 : onset, last)
                    .reduce((best, place) -> rates[weeks[place]] > rates[weeks[best]] ? place : best)
                    .orElseThrow();
            Season row = newRow();
            row.setSeason(year.name());
            row.setFirstWeek(label(0));
            row.setLastWeek(label(last));
            row.setPeakWeek(rates[weeks[peak]] > 0 ? label(peak) : null);
            row.setPeak(Math.rint(whole(rates[weeks[peak]], weeks[peak])));
            row.setSeasonsUsed(reference.used());
            Thresholds thresholds = reference.thresholds();
            if (thresholds != null) {
                row.setEpidemicThreshold(Figures.of(whole(thresholds.epidemic(), weeks[last])));
                row.setMediumThreshold(Figures.of(whole(thresholds.medium(), weeks[last])));
                row.setHighThreshold(Figures.of(whole(thresholds.high(), weeks[last])));
                row.setVeryHighThreshold(Figures.of(whole(thresholds.veryHigh(), weeks[last])));
                row.setIntensity(WeeklyTable.INTENSITIES.get(
                        Arrays.stream(levels, onset, levels.length).max().orElse(Thresholds.BASELINE)));
                IntStream.rangeClosed(onset, last)
                        .filter(place -> levels[place] > Thresholds.BASELINE)
                        .max()
                        .ifPresent(end -> {
                            row.setOnsetWeek(label(onset));
                            row.setEndWeek(endsAt(end, Thresholds.LOW) ? label(end) : null);
                        });
            }
            Reasons.set(row, reasons());
            return row;
        }

        private List<Message> reasons() {
            List<Message> reasons = new ArrayList<>();
            if (reference.lacking() != null) {
                reasons.add(reference.lacking().with(reference.used(), SeasonalSeries.LEAST_SEASONS));
            } else if (reference.used() < SeasonalSeries.ENOUGH_SEASONS) {
                reasons.add(Code.FEW_SEASONS.with(reference.used()));
            }
            if (reference.leftOut() > 0) {
                reasons.add(Code.SEASONS_LEFT_OUT.with(reference.leftOut()));
            }
            if (!isOver() && lowerBounds.get(weeks[weeks.length - 1])) {
                reasons.add(Code.SEASON_INCOMPLETE.with());
            }
            return reasons;
        }

        /** The onset, and each week that is the first of its level or above. */
        List<Alert> alerts() {
            List<Alert> alerts = new ArrayList<>();
            int reached = Thresholds.VERY_HIGH;
            int wave = 0;
            for (int place = 0; place < weeks.length; place++) {
                if (onsets.contains(place)) {
                    reached = Thresholds.LOW;
                    wave++;
                    alerts.add(alert(place, reached, wave));
                }
                if (levels[place] > reached) {
                    reached = levels[place];
                    alerts.add(alert(place, reached, wave));
                }
            }
            return alerts;
        }

        /** It holds no count and its end stays at its start while it is active, so that new weeks and revisions do not send it again. */
        private Alert alert(int start, int level, int wave) {
            OptionalInt end = IntStream.range(start, weeks.length)
                    .filter(place -> levels[place] >= level && endsAt(place, level))
                    .findFirst();
            boolean active = end.isEmpty() && !isOver();
            int last = active ? start : end.orElse(weeks.length - 1);
            AlertRule rule = level == Thresholds.LOW ? AlertRule.SEASON_ONSET : AlertRule.SEASON_INTENSITY;
            long threshold =
                    Math.round(whole(requireNonNull(reference.thresholds()).of(level), weeks[start]));
            Object counted = blank.getPathogen() == null
                    ? Code.OF_ALL_CAUSES.with(blank.getMeasure())
                    : Code.OF_PATHOGEN.with(blank.getMeasure(), blank.getPathogen());
            Intensity intensity = WeeklyTable.INTENSITIES.get(level);
            Alert alert = new AlertDraft(rule, blank.getRegion(), blank.getMeasure(), label(start))
                    .until(label(last), active)
                    .evidence((level == Thresholds.LOW ? "epidemic" : intensity) + "_above", threshold)
                    .evidence("seasons_used", reference.used())
                    .build(
                            level < Thresholds.HIGH ? Severity.INFO : Severity.WARNING,
                            !active
                                    && timeliness.isHistorical(
                                            lastDay(weeks[last]), Observation.UNDATED, lastDay(rates.length - 1)),
                            (level == Thresholds.LOW ? Code.SEASON_STARTED : Code.INTENSITY_ROSE)
                                    .with(blank.getRegion(), counted, year.name(), label(start), threshold, intensity));
            alert.setAlertId(Keys.of(
                    rule,
                    blank.getRegion(),
                    blank.getMeasure(),
                    requireNonNullElse(blank.getPathogen(), "all"),
                    year.name().replace('/', '-'),
                    intensity + (wave > 1 ? "-" + wave : "")));
            alert.setPathogen(blank.getPathogen());
            return alert;
        }

        private LocalDate lastDay(int week) {
            return table.calendar().lastDayOf(table.week(week));
        }
    }
}
