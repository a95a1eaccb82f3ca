package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.sari.ReportedTotals;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariStatus;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.stats.BcaBootstrap;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;

/** Makes one row of {@code sari-estimates}. */
final class EpisodeEstimates {
    private final SeriesAnalysis analysis;
    private final WeeklySeries series;
    private final Reference reference;
    private final Settings settings;
    private final SariEstimate row;
    private final List<Message> reasons = new ArrayList<>();

    EpisodeEstimates(SeriesAnalysis analysis, Settings settings) {
        this.analysis = analysis;
        this.settings = settings;
        series = analysis.series;
        reference = analysis.reference;
        row = blank(series);
    }

    static SariEstimate blank(WeeklySeries series) {
        SariEstimate row = new SariEstimate();
        row.setRegion(series.region());
        row.setMeasure(series.measure());
        row.setAgeGroup(series.ageGroup());
        row.setStatus(SariStatus.NOT_ESTIMABLE);
        return row;
    }

    /** A series without episodes has a row only if it could not have had one, so that silence means "all is well". */
    Optional<SariEstimate> rowWithoutEpisode(Optional<EpiWeek> rupture) {
        int last = series.blocks().lastLabel();
        if (!series.hasAnyTotal() && series.value(last, Fields.SUMMED) > 0) {
            Reasons.set(row, requireNonNull(series.reported(last)).reasons());
        } else if (rupture.isPresent()) {
            Reasons.set(row, Code.NO_TOTAL_SINCE_RUPTURE.with(rupture.get()));
        } else if (!reference.canJudge(series.last())) {
            Reasons.set(row, reference.tooLittleHistory(series.last()));
        } else {
            return Optional.empty();
        }
        return Optional.of(row);
    }

    SariEstimate row(Sighting sighting, ReportedTotals daily) {
        Episode episode = sighting.episode;
        row.setStartWeek(series.week(episode.start()).toString());
        row.setEndWeek(series.week(episode.end()).toString());
        double[] confirmed = Samples.known(LiveEstimates.slice(episode, series::confirmed));
        row.setCumConfirmed(confirmed.length == 0 ? null : Figures.whole(Samples.sum(confirmed)));
        row.setProvisionalWeeks((int)
                episode.weeks().filter(series.completeness()::isProvisional).count());
        analysis.alerts
                .verdictOn(episode)
                .ifPresentOrElse(
                        live -> fill(sighting, live),
                        () -> reasons.add(
                                reference.canJudge(episode.start())
                                        ? Code.NO_WEEK_COMPARED.with()
                                        : reference.tooLittleHistory(episode.start())));
        LocalDate end = series.lastDay(episode.end());
        double total = series.ageGroup() == null ? daily.upTo(series.measure(), end) : Double.NaN;
        Double rate = row.getRate();
        row.setReportedTotal(Figures.whole(total));
        if (rate != null && row.getStatus() == SariStatus.UNDER_REPORTED && !Double.isNaN(total)) {
            if (daily.isWholeUpTo(series.measure(), end)) {
                row.setEstimatedTotal(Figures.whole(total * (1 + rate)));
            } else {
                reasons.add(Code.DAILY_FEED_HAS_GAPS.with());
            }
        }
        Reasons.set(row, reasons);
        return row;
    }

    private void fill(Sighting sighting, LiveEstimates.Live live) {
        Episode episode = sighting.episode;
        row.setCumNoveltyLow(Figures.whole(Math.floor(live.novelty().low())));
        row.setCumNoveltyHigh(Figures.whole(Math.ceil(live.novelty().high())));
        if (reference instanceof PaperReference ? live.isAttributed() && live.hasMissing() : live.hasMissing()) {
            row.setLiveRate(Figures.of(live.rate().value()));
            row.setRateLow(Figures.of(live.rate().low()));
            row.setRateHigh(Figures.of(live.rate().high()));
        }
        // The paper's figures rest on the counts as reported, without nowcasts.
        Novelty novelty = !(reference instanceof PaperReference)
                ? live.tests()
                : LiveEstimates.tests(
                        LiveEstimates.slice(episode, week -> series.totals()[week] - reference.usual(week)),
                        new double[episode.end() - episode.start() + 1],
                        LiveEstimates.slice(episode, series::confirmed),
                        reference.errorsBefore(episode.start()));
        row.setWeeks(novelty.weeks());
        row.setCumNovelty(novelty.total());
        row.setPNovelty(Figures.significant(novelty.pNovelty()));
        row.setPUnderReporting(novelty.confirmed() > 0 ? Figures.significant(novelty.pUnderReporting()) : null);
        row.setCause(live.cause(settings.get(SeriesSettings.PATHOGEN)));
        if (reference.causes().filter(Causes::hasOthers).isPresent()) {
            row.setExplained(Math.max(0, Math.min(novelty.total(), Math.round(live.explained()))));
            live.others().map(Code.EXCESS_IS::with).ifPresent(reasons::add);
        }
        fillMeanError(sighting);
        if (reference instanceof PaperReference) {
            judgeAsThePaper(novelty, live, sighting.meanError);
        } else {
            judgeByInterval(live, sighting.meanError);
        }
        if (live.episode.end() < episode.end()) {
            reasons.add(Code.VERDICT_LEAVES_OUT_NEWEST.with(series.week(live.episode.end())));
        }
        reasons.addAll(reference.caveats(episode));
    }

    /** Against the paper's baseline, which takes more history than the live expectation does. New reports seldom change it. */
    private void fillMeanError(Sighting sighting) {
        if (!analysis.seasons.canJudge(sighting.episode.start())) {
            sighting.meanError = null;
            return;
        }
        double[] errors = analysis.seasons.errorsBefore(sighting.episode.start());
        long hash = MurmurHash3.hash128x64(new Packer().reals(errors).toBytes())[0];
        Estimate meanError = sighting.meanError;
        if (meanError == null || hash != sighting.errorsHash) {
            meanError = BcaBootstrap.mean(
                    errors,
                    settings.get(SariParameters.DRAWS),
                    Seeds.random(Keys.of(series.region(), series.measure(), row.getStartWeek())));
        }
        sighting.meanError = meanError;
        sighting.errorsHash = hash;
        row.setMeanError(Figures.of(meanError.value()));
        row.setMeanErrorLow(Figures.of(meanError.low()));
        row.setMeanErrorHigh(Figures.of(meanError.high()));
    }

    private void judgeByInterval(LiveEstimates.Live live, @Nullable Estimate meanError) {
        if (live.isUnderReported()) {
            row.setStatus(SariStatus.UNDER_REPORTED);
        } else if (!live.hasExcess()) {
            conclude(SariStatus.NO_NOVELTY, Code.NO_NOVELTY.with());
        } else if (live.hasMissing() || live.isCovered()) {
            conclude(SariStatus.NO_UNDER_REPORTING, Code.EXCESS_WITHIN_CONFIRMED.with());
        } else {
            conclude(SariStatus.NOT_ESTIMABLE, whyNotEstimable(live));
        }
        if (live.hasMissing()) {
            fillMissing(live.tests(), live, meanError);
        }
    }

    private static Message whyNotEstimable(LiveEstimates.Live live) {
        if (live.tests().confirmed() == 0) {
            return Code.NOTHING_CONFIRMED.with();
        }
        return live.others().isPresent() ? live.whyNotAttributed() : Code.EXCESS_BUT.with(live.whyNotAttributed());
    }

    private void judgeAsThePaper(Novelty novelty, LiveEstimates.Live live, @Nullable Estimate meanError) {
        double alpha = settings.get(SariParameters.ALPHA);
        Novelty.Verdict verdict = novelty.verdict(alpha);
        if (verdict == Novelty.Verdict.NO_NOVELTY) {
            conclude(SariStatus.NO_NOVELTY, Code.NO_NOVELTY.with());
        } else if (verdict == Novelty.Verdict.NOTHING_CONFIRMED) {
            conclude(SariStatus.NOT_ESTIMABLE, Code.NOTHING_CONFIRMED.with());
        } else if (!live.isAttributed() && !live.isCovered()) {
            conclude(SariStatus.NOT_ESTIMABLE, whyNotEstimable(live));
        } else if (verdict == Novelty.Verdict.NO_UNDER_REPORTING) {
            conclude(
                    SariStatus.NO_UNDER_REPORTING,
                    novelty.comparedWeeks() < 5
                            ? Code.TOO_FEW_WEEKS_TO_TEST.with(novelty.comparedWeeks())
                            : Code.EXCESS_WITHIN_CONFIRMED.with());
        } else if (live.isCovered() || live.tests().verdict(alpha) == Novelty.Verdict.NO_UNDER_REPORTING) {
            conclude(SariStatus.NO_UNDER_REPORTING, Code.RESULTS_STILL_TO_COME.with());
        } else {
            row.setStatus(SariStatus.UNDER_REPORTED);
            fillMissing(novelty, live, meanError);
        }
    }

    private void conclude(SariStatus status, Message reason) {
        row.setStatus(status);
        reasons.add(reason);
    }

    private void fillMissing(Novelty novelty, LiveEstimates.Live live, @Nullable Estimate meanError) {
        long missing = Math.max(-novelty.confirmed(), novelty.missing());
        row.setMissing(missing);
        row.setMissingLow(Figures.whole(live.missing().low()));
        row.setMissingHigh(Figures.whole(live.missing().high()));
        row.setRate(Figures.of((double) missing / novelty.confirmed()));
        row.setRateMargin(meanError == null ? null : Figures.of(novelty.rateMargin(meanError)));
        int length = live.episode.end() - live.episode.start() + 1;
        if (novelty.comparedWeeks() < length) {
            reasons.add(Code.RATE_LEAVES_OUT_WEEKS.with(length - novelty.comparedWeeks(), length));
        }
        live.untestedIfMostlyNegative(novelty.missing())
                .ifPresent(most -> reasons.add(Code.MOSTLY_TESTED_NEGATIVE.with(Math.round(most))));
    }
}
