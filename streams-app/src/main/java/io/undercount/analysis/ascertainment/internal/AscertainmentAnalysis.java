package io.undercount.analysis.ascertainment.internal;

import io.undercount.analysis.daily.DailyFeeds;
import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Ascertainment;
import io.undercount.avro.Severity;
import io.undercount.epi.ascertainment.internal.ComparableDays;
import io.undercount.epi.ascertainment.internal.DelayToDeath;
import io.undercount.epi.ascertainment.internal.Falls;
import io.undercount.epi.ascertainment.internal.Outcomes;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The rows of {@code ascertainment} and the alerts of one region. */
public final class AscertainmentAnalysis {
    /** Of a stretch's deaths. With more, there is no estimate. */
    private static final double MOST_LEFT_OUT = 0.75;

    private static final double NOTABLE_LEFT_OUT = 0.1;

    /** The share of all deaths in the first weeks at which the lack of earlier cases matters. */
    private static final double NOTABLE_EARLY = 0.2;

    private final String region;
    private final DailySeries series;
    private final Estimate fatality;
    private final Settings settings;
    private final double[] cases;
    private final double[] deaths;
    private final DelayToDeath delay;

    private AscertainmentAnalysis(String region, DailySeries series, Estimate fatality, Settings settings) {
        this.region = region;
        this.series = series;
        this.fatality = fatality;
        this.settings = settings;
        int last = Math.max(series.first(), Math.min(series.last(), series.completeThrough()));
        cases = series.cases().slice(series.first(), last);
        deaths = series.deaths().slice(series.first(), last);
        delay = settings.find(AscertainmentSettings.DELAY, region).orElseThrow();
    }

    /** The daily feeds are only asked for if the method is on. */
    public static void analyse(String region, Supplier<DailyFeeds> feeds, Settings settings, Findings findings) {
        if (findings.wants(Catalogue.ASCERTAINMENT) || findings.wants(Catalogue.ALERTS)) {
            AscertainmentSettings.fatality(settings, region)
                    .ifPresent(fatality -> feeds.get()
                            .get(Feed.CASES)
                            .ifPresent(series -> new AscertainmentAnalysis(region, series, fatality, settings)
                                    .addTo(findings, feeds.get().casesWithoutDeaths())));
        }
    }

    private void addTo(Findings findings, Days withoutDeaths) {
        double[] casesSoFar = Samples.runningSums(cases);
        int last = cases.length - 1;
        if (Samples.known(deaths).length == 0) {
            Ascertainment row = row(last, casesSoFar);
            row.setReason("the daily feed has no new_deaths");
            findings.add(Catalogue.ASCERTAINMENT, row);
            return;
        }
        ComparableDays comparable =
                new ComparableDays(cases, deaths, withoutDeaths.slice(series.first(), series.first() + last));
        Outcomes all = new Outcomes(cases, comparable.deaths(), delay);
        Outcomes later = new Outcomes(comparable.laterCases(), comparable.laterDeaths(), delay);
        double[] ownSoFar = Samples.runningSums(comparable.withoutBacklog(deaths));
        int first = ComparableDays.FIRST_DAYS;
        double earlyDeaths =
                comparable.lacksEarlierCases() ? all.between(0, first - 1).deaths() : 0;
        double[] deathsSoFar = Samples.runningSums(deaths);
        int[] saturdays = IntStream.rangeClosed(0, last)
                .filter(day -> date(day).getDayOfWeek() == DayOfWeek.SATURDAY)
                // A week without any report, as in a long gap, has nothing new to say.
                .filter(day ->
                        IntStream.rangeClosed(Math.max(0, day - 6), day).anyMatch(each -> !Double.isNaN(cases[each])))
                .toArray();
        IntStream.concat(Arrays.stream(saturdays), IntStream.of(last))
                .distinct()
                .forEach(day -> {
                    Ascertainment row = row(day, casesSoFar);
                    row.setDeaths(Math.round(deathsSoFar[day]));
                    int from = day - Falls.RECENT_DAYS + 1;
                    if (comparable.followsBacklog(day)) {
                        row.setReason(
                                "the first count holds earlier days, whose dates are not known; an estimate takes four more weeks");
                    } else {
                        fill(
                                row,
                                new Evidence(all.between(0, day), ownSoFar[day]),
                                new Evidence(later.between(from, day), Outcomes.between(ownSoFar, from, day)),
                                earlyDeaths);
                    }
                    findings.add(Catalogue.ASCERTAINMENT, row);
                });
        new Falls(
                        comparable.laterCases(),
                        comparable.laterDeaths(),
                        delay,
                        settings.get(AscertainmentSettings.LEAST_FALL))
                .on(saturdays)
                .forEach(fall -> findings.add(Catalogue.ALERTS, alert(fall)));
    }

    private LocalDate date(int day) {
        return LocalDate.ofEpochDay((long) series.first() + day);
    }

    private Ascertainment row(int day, double[] casesSoFar) {
        Ascertainment row = new Ascertainment();
        row.setRegion(region);
        row.setDate(date(day));
        row.setCases(Math.round(casesSoFar[day]));
        return row;
    }

    /** The days of a stretch that can be compared, and how many deaths all its days have. */
    private record Evidence(Outcomes.Sums sums, double reportedDeaths) {
        boolean hasDeath() {
            return Math.max(reportedDeaths, sums.deaths()) >= 0.5;
        }

        /** Whether more than a share of the deaths is left out. */
        boolean leavesOut(double share) {
            return sums.deaths() < (1 - share) * reportedDeaths;
        }

        boolean canTell() {
            return sums.deaths() >= 0.5 && sums.cases() >= 1;
        }
    }

    private String whyLeftOut() {
        return series.childrenMissing() != null
                ? "some of its children report cases but no deaths, or days lack counts"
                : "days lack cases or deaths; write 0 for none, or give --gaps next if the next count holds them";
    }

    private void fill(Ascertainment row, Evidence evidence, Evidence recent, double earlyDeaths) {
        Outcomes.Sums all = evidence.sums();
        if (!evidence.canTell() || evidence.leavesOut(MOST_LEFT_OUT)) {
            row.setReason(
                    !evidence.hasDeath()
                            ? "no death has been reported yet"
                            : evidence.leavesOut(MOST_LEFT_OUT)
                                    ? whyLeftOut()
                                    : "no case is old enough for its outcome to be known");
            return;
        }
        List<String> reasons = new ArrayList<>();
        Estimate share = all.ascertainment(fatality);
        row.setAscertainment(held(share.value()));
        row.setAscertainmentLow(held(share.low()));
        row.setAscertainmentHigh(held(share.high()));
        row.setInfections(Figures.whole(row.getCases() / Math.min(1, share.value())));
        row.setInfectionsLow(Figures.whole(row.getCases() / Math.min(1, share.high())));
        row.setInfectionsHigh(Figures.whole(row.getCases() / Math.min(1, share.low())));
        if (share.low() > 1) {
            reasons.add(
                    "there are fewer deaths than even the reported cases would bring: the fatality is too high, or deaths are missed");
        }
        if (all.cases() < all.deaths()) {
            reasons.add("there are more deaths than cases whose outcome is known, so the delay does not fit yet");
        }
        if (evidence.leavesOut(NOTABLE_LEFT_OUT)) {
            reasons.add("it rests on part of the time, since " + whyLeftOut());
        }
        if (earlyDeaths > NOTABLE_EARLY * all.deaths()) {
            reasons.add(
                    "the feed starts in mid-epidemic, so its first deaths lack their cases, and the share is too low");
        }
        fillRecent(row, recent).ifPresent(reasons::add);
        row.setReason(reasons.isEmpty() ? null : String.join("; ", reasons));
    }

    /** Returns why it could not. */
    private Optional<String> fillRecent(Ascertainment row, Evidence recent) {
        if (!recent.hasDeath()) {
            return Optional.of("the last eight weeks have no death");
        }
        if (recent.leavesOut(MOST_LEFT_OUT)) {
            return Optional.of("too few of the last eight weeks' deaths can be set against their cases");
        }
        if (!recent.canTell()) {
            return Optional.of("the last eight weeks have no case whose outcome is known");
        }
        Estimate lately = recent.sums().ascertainment(fatality);
        row.setRecent(held(lately.value()));
        row.setRecentLow(held(lately.low()));
        row.setRecentHigh(held(lately.high()));
        return Optional.empty();
    }

    private static double held(double share) {
        return Figures.significant(Math.min(1, share));
    }

    private Alert alert(Falls.Fall fall) {
        double before = fall.before().casesForEachDeath();
        double during = fall.during().casesForEachDeath();
        String summary = String.format(
                Locale.ROOT,
                "%s: in the eight weeks to %s, %,.1f cases were reported for each death, after %,.1f before, so the share of infections "
                        + "that is reported has fallen by about %.0f%%, unless the disease has become deadlier or old deaths are being added; check testing.",
                region,
                date(fall.shown()),
                during,
                before,
                100 * (1 - during / before));
        Timeliness timeliness = new Timeliness(settings);
        boolean historical = series.isHistorical(series.first() + fall.end(), timeliness)
                || (!fall.active() && cases.length - fall.end() > timeliness.historicalDays());
        return new AlertDraft(AlertRule.LOW_ASCERTAINMENT, region, null, date(fall.start()))
                .until(date(fall.end()), fall.active())
                .evidence("recent", Math.min(1, fatality.value() * during))
                .evidence("before", Math.min(1, fatality.value() * before))
                .evidence("ratio", during / before)
                .evidence("deaths", Math.round(fall.during().deaths()))
                .build(Severity.WARNING, historical, summary);
    }
}
