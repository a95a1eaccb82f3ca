package io.undercount.analysis.internal.methods.ascertainment;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.hierarchy.DailyFeed;
import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Ascertainment;
import io.undercount.avro.Severity;
import io.undercount.epi.ascertainment.internal.ComparableDays;
import io.undercount.epi.ascertainment.internal.DelayToDeath;
import io.undercount.epi.ascertainment.internal.Falls;
import io.undercount.epi.ascertainment.internal.Outcomes;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.reporting.internal.DailyEvents;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.sentinel.Irregularity;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The rows of {@code ascertainment} and the alerts of one region. */
final class AscertainmentAnalysis {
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
        delay = AscertainmentParameters.delayToDeath(settings, region, series.basis());
    }

    /** The daily feeds are only asked for if the method is on. */
    static void analyse(String region, Supplier<DailyFeed> feeds, Settings settings, Findings findings) {
        if (findings.wants(Catalogue.ASCERTAINMENT) || findings.wants(Catalogue.ALERTS)) {
            AscertainmentParameters.fatality(settings, region)
                    .ifPresent(fatality -> feeds.get()
                            .get(Feed.CASES)
                            .ifPresent(series -> new AscertainmentAnalysis(region, series, fatality, settings)
                                    .addTo(
                                            findings,
                                            feeds.get().casesWithoutDeaths(),
                                            feeds.get().reporting(Feed.CASES))));
        }
    }

    private void addTo(Findings findings, Days withoutDeaths, Optional<DailyReporting> reporting) {
        double[] casesSoFar = Samples.runningSums(cases);
        int last = cases.length - 1;
        if (Samples.known(deaths).length == 0) {
            Ascertainment row = row(last, casesSoFar);
            Reasons.set(row, Code.NO_DEATHS_FEED.with());
            findings.add(Catalogue.ASCERTAINMENT, row);
            return;
        }
        double[] lacking = withoutDeaths.slice(series.first(), series.first() + last);
        ComparableDays comparable = new ComparableDays(cases, deaths, lacking);
        double[] steadyDeaths =
                reporting.map(own -> withoutEvents(deaths, own.deaths())).orElse(deaths);
        ComparableDays steady = new ComparableDays(
                reporting.map(own -> withoutEvents(cases, own.cases())).orElse(cases), steadyDeaths, lacking);
        double[] steadySoFar = Samples.runningSums(steady.withoutBacklog(steadyDeaths));
        Stretches all = new Stretches(cases, comparable.deaths(), reporting);
        Stretches later = new Stretches(steady.laterCases(), steady.laterDeaths(), reporting);
        double[] ownSoFar = Samples.runningSums(comparable.withoutBacklog(deaths));
        int first = ComparableDays.FIRST_DAYS;
        double earlyDeaths = comparable.lacksEarlierCases()
                ? all.reported.between(0, first - 1).deaths()
                : 0;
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
                        Reasons.set(row, Code.FIRST_COUNT_IS_BACKLOG.with());
                    } else {
                        fill(
                                row,
                                all.between(0, day, ownSoFar[day]),
                                later.between(from, day, Outcomes.between(steadySoFar, from, day)),
                                earlyDeaths);
                    }
                    findings.add(Catalogue.ASCERTAINMENT, row);
                });
        addFalls(steady, saturdays, findings);
    }

    private void addFalls(ComparableDays steady, int[] saturdays, Findings findings) {
        new Falls(steady.laterCases(), steady.laterDeaths(), delay, settings.get(AscertainmentParameters.LEAST_FALL))
                .on(saturdays)
                .forEach(fall -> findings.add(Catalogue.ALERTS, alert(fall)));
    }

    /** For comparing stretches of time, in which a batch of old cases or a cut to all history has no part. */
    private double[] withoutEvents(double[] counts, DailyEvents events) {
        double[] steady = events.withoutCuts(new Days(series.first(), counts)).values();
        for (Irregularity odd : Irregularity.find(events.counts(), DailyReporting.rules(settings))) {
            int day = odd.day() - series.first();
            if (odd.count() > 0 && day < steady.length) {
                steady[day] = Math.min(steady[day], odd.usual());
            }
        }
        return steady;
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

    /** Some days' cases and deaths, as reported and with silent sites added. */
    private final class Stretches {
        private final Outcomes reported;
        private final Outcomes whole;
        private final double[] casesSoFar;
        private final double[] wholeSoFar;

        Stretches(double[] someCases, double[] someDeaths, Optional<DailyReporting> reporting) {
            UnaryOperator<double[]> completed = counts -> reporting
                    .map(own -> own.completed(new Days(series.first(), counts)).values())
                    .orElse(counts);
            reported = new Outcomes(someCases, someDeaths, delay);
            whole = reporting
                    .filter(own -> own.coverage() != Coverage.NONE)
                    .map(own -> new Outcomes(completed.apply(someCases), completed.apply(someDeaths), delay))
                    .orElse(reported);
            casesSoFar = Samples.runningSums(cases);
            wholeSoFar = Samples.runningSums(completed.apply(cases));
        }

        Evidence between(int from, int to, double reportedDeaths) {
            double coverage = Outcomes.between(casesSoFar, from, to) / Outcomes.between(wholeSoFar, from, to);
            return new Evidence(
                    reported.between(from, to),
                    whole.between(from, to),
                    coverage > 0 && coverage < 1 ? coverage : 1,
                    reportedDeaths);
        }
    }

    /** The days of a stretch that can be compared, the share of its cases that reporting sites had, and how many deaths all its days have. */
    private record Evidence(Outcomes.Sums sums, Outcomes.Sums whole, double coverage, double reportedDeaths) {
        /** Where sites report. The chance in it is that of the deaths that were reported. */
        Estimate share(Estimate fatality) {
            Estimate share = sums.ascertainment(fatality);
            double factor = whole.casesForEachDeath() / sums.casesForEachDeath();
            return factor > 0 && Double.isFinite(factor)
                    ? new Estimate(factor * share.value(), factor * share.low(), factor * share.high())
                    : share;
        }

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

    private Message whyLeftOut() {
        return series.childrenMissing() != null ? Code.CHILDREN_LACK_DEATHS.with() : Code.DAYS_LACK_COUNTS.with();
    }

    private void fill(Ascertainment row, Evidence evidence, Evidence recent, double earlyDeaths) {
        Outcomes.Sums all = evidence.sums();
        if (!evidence.canTell() || evidence.leavesOut(MOST_LEFT_OUT)) {
            Reasons.set(
                    row,
                    !evidence.hasDeath()
                            ? Code.NO_DEATH_YET.with()
                            : evidence.leavesOut(MOST_LEFT_OUT) ? whyLeftOut() : Code.NO_OUTCOME_YET.with());
            return;
        }
        List<Message> reasons = new ArrayList<>();
        Estimate share = evidence.share(fatality);
        double coverage = evidence.coverage();
        row.setAscertainment(held(coverage * Math.min(1, share.value())));
        row.setAscertainmentLow(held(coverage * Math.min(1, share.low())));
        row.setAscertainmentHigh(held(coverage * Math.min(1, share.high())));
        row.setInfections(Figures.whole(row.getCases() / coverage / Math.min(1, share.value())));
        row.setInfectionsLow(Figures.whole(row.getCases() / coverage / Math.min(1, share.high())));
        row.setInfectionsHigh(Figures.whole(row.getCases() / coverage / Math.min(1, share.low())));
        if (share.value() > 1) {
            reasons.add(Code.TOO_FEW_DEATHS.with());
        }
        if (all.cases() < all.deaths()) {
            reasons.add(Code.DELAY_DOES_NOT_FIT.with());
        }
        if (evidence.leavesOut(NOTABLE_LEFT_OUT)) {
            reasons.add(Code.RESTS_ON_PART.with(whyLeftOut()));
        }
        if (earlyDeaths > NOTABLE_EARLY * all.deaths()) {
            reasons.add(Code.STARTS_IN_MID_EPIDEMIC.with());
        }
        fillRecent(row, recent).ifPresent(reasons::add);
        Reasons.set(row, reasons);
    }

    /** Returns why it could not. */
    private Optional<Message> fillRecent(Ascertainment row, Evidence recent) {
        if (!recent.hasDeath()) {
            return Optional.of(Code.NO_RECENT_DEATH.with());
        }
        if (recent.leavesOut(MOST_LEFT_OUT)) {
            return Optional.of(Code.RECENT_DEATHS_LEFT_OUT.with());
        }
        if (!recent.canTell()) {
            return Optional.of(Code.NO_RECENT_OUTCOME.with());
        }
        Estimate lately = recent.share(fatality);
        row.setRecent(held(recent.coverage() * Math.min(1, lately.value())));
        row.setRecentLow(held(recent.coverage() * Math.min(1, lately.low())));
        row.setRecentHigh(held(recent.coverage() * Math.min(1, lately.high())));
        return Optional.empty();
    }

    private static double held(double share) {
        return Figures.significant(Math.min(1, share));
    }

    private Alert alert(Falls.Fall fall) {
        double before = fall.before().casesForEachDeath();
        double during = fall.during().casesForEachDeath();
        Message summary =
                Code.LOW_ASCERTAINMENT.with(region, date(fall.shown()), during, before, 100 * (1 - during / before));
        Timeliness timeliness = new Timeliness(settings);
        boolean historical = series.isHistorical(series.first() + fall.end(), timeliness)
                || (!fall.active() && cases.length - fall.end() > timeliness.historicalDays());
        return new AlertDraft(AlertRule.LOW_ASCERTAINMENT, region, null, date(fall.start()))
                .until(date(fall.end()), fall.active())
                .evidence("recent", Math.min(1, fatality.value() * during))
                .evidence("before", Math.min(1, fatality.value() * before))
                .test("ratio", during / before, 1 - settings.get(AscertainmentParameters.LEAST_FALL))
                .evidence("deaths", Math.round(fall.during().deaths()))
                .build(Severity.WARNING, historical, summary);
    }
}
