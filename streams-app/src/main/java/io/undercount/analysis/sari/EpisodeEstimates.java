package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.avro.SariEstimate;
import io.undercount.avro.SariStatus;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.Novelty;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of {@code sari-estimates} for one series. */
final class EpisodeEstimates {
    private final WeeklySeries series;
    private final Reference reference;
    private final Seasons seasons;
    private final LiveEstimates live;
    private final Completion completion;
    private final MeanErrors meanErrors;
    private final Settings settings;

    EpisodeEstimates(
            WeeklySeries series,
            Reference reference,
            Seasons seasons,
            LiveEstimates live,
            Completion completion,
            MeanErrors meanErrors,
            Settings settings) {
        this.meanErrors = meanErrors;
        this.live = live;
        this.completion = completion;
        this.series = series;
        this.reference = reference;
        this.seasons = seasons;
        this.settings = settings;
    }

    List<SariEstimate> rows(ReportedTotals reported, Optional<EpiWeek> rupture) {
        return reference.episodes().isEmpty()
                ? rowWithoutEpisode(rupture).stream().toList()
                : reference.episodes().stream()
                        .map(episode -> row(episode, reported))
                        .toList();
    }

    /** The paper's figures rest on the counts as reported, without nowcasts. */
    private Novelty asReported(Episode episode) {
        double[] excess = episode.weeks()
                .mapToDouble(week -> series.totals[week] - reference.usual(week))
                .toArray();
        return LiveEstimates.tests(
                excess,
                live.explained(episode),
                episode.slice(series.confirmed),
                reference.errorsBefore(episode.start()));
    }

    private SariEstimate row(Episode episode, ReportedTotals reported) {
        SariEstimate row = notEstimable();
        row.setStartWeek(series.week(episode.start()).toString());
        row.setEndWeek(series.week(episode.end()).toString());
        double[] confirmed = Samples.known(episode.slice(series.confirmed));
        row.setCumConfirmed(confirmed.length == 0 ? null : Figures.whole(Samples.sum(confirmed)));
        row.setProvisionalWeeks(
                (int) episode.weeks().filter(completion::isProvisional).count());
        live.of(episode)
                .ifPresentOrElse(
                        expected -> {
                            fillIntervals(row, episode, expected);
                            fill(row, episode, expected);
                            fillCause(row, episode, expected);
                            addCaveats(row, episode);
                        },
                        () -> row.setReason(
                                reference.canJudge(episode.start())
                                        ? "no week of the episode has both a total and a baseline"
                                        : reference.tooLittleHistory(episode.start())));
        double total =
                series.ageGroup == null ? reported.upTo(series.measure, series.lastDay(episode.end())) : Double.NaN;
        Double rate = row.getRate();
        row.setReportedTotal(Figures.whole(total));
        if (rate != null && !Double.isNaN(total)) {
            if (reported.isWholeUpTo(series.measure, series.lastDay(episode.end()))) {
                row.setEstimatedTotal(Figures.whole(total * (1 + rate)));
            } else {
                row.setReason((row.getReason() == null ? "" : row.getReason() + "; ")
                        + "there is no estimated total, as the daily feed lacks more than a week");
            }
        }
        return row;
    }

    /** A series without episodes has a row only if it could not have had one, so that silence means "all is well". */
    private Optional<SariEstimate> rowWithoutEpisode(Optional<EpiWeek> rupture) {
        SariEstimate row = notEstimable();
        SummedWeek sum = series.summed(series.periods.get(series.periods.size() - 1));
        if (sum != null && !series.hasAnyTotal()) {
            row.setReason(sum.reason());
        } else if (rupture.isPresent()) {
            row.setReason("no total has been reported from the rupture in " + rupture.get() + " on");
        } else if (!reference.canJudge(series.last())) {
            row.setReason(reference.tooLittleHistory(series.last()));
        } else {
            return Optional.empty();
        }
        return Optional.of(row);
    }

    private SariEstimate notEstimable() {
        SariEstimate row = new SariEstimate();
        row.setRegion(series.region);
        row.setMeasure(series.measure);
        row.setAgeGroup(series.ageGroup);
        row.setStatus(SariStatus.NOT_ESTIMABLE);
        return row;
    }

    private void fillIntervals(SariEstimate row, Episode episode, LiveEstimates.Live expected) {
        row.setCumNoveltyLow(Figures.whole(Math.floor(expected.novelty().low())));
        row.setCumNoveltyHigh(Figures.whole(Math.ceil(expected.novelty().high())));
        if (expected.tests().confirmed() > 0 && live.isBlamed(episode)) {
            row.setLiveRate(Figures.of(expected.rate().value()));
            row.setRateLow(Figures.of(expected.rate().low()));
            row.setRateHigh(Figures.of(expected.rate().high()));
        }
    }

    /** Against the paper's baseline, which takes more history than the live expectation does. */
    private Optional<Estimate> fillMeanError(SariEstimate row, Episode episode) {
        if (!seasons.canJudge(episode.start())) {
            return Optional.empty();
        }
        Estimate meanError = meanErrors.of(
                seasons.errorsBefore(episode.start()), Keys.of(series.region, series.measure, row.getStartWeek()));
        row.setMeanError(Figures.of(meanError.value()));
        row.setMeanErrorLow(Figures.of(meanError.low()));
        row.setMeanErrorHigh(Figures.of(meanError.high()));
        return Optional.of(meanError);
    }

    private void fillCause(SariEstimate row, Episode episode, LiveEstimates.Live expected) {
        row.setCause(live.cause(episode, settings.get(SariSettings.PATHOGEN)));
        if (reference.causes().filter(Causes::hasOthers).isPresent()) {
            row.setExplained(Math.max(0, Math.min(row.getCumNovelty(), Math.round(expected.explained()))));
            live.others(episode, expected)
                    .ifPresent(others -> row.setReason(
                            "the excess is " + others + (row.getReason() == null ? "" : "; " + row.getReason())));
        }
    }

    private void addCaveats(SariEstimate row, Episode episode) {
        String reason = Stream.of(
                        Stream.ofNullable(row.getReason()),
                        Stream.ofNullable(row.getMissing())
                                .flatMap(missing -> live.mostlyNegative(episode, missing).stream()),
                        reference.caveats(episode).stream())
                .flatMap(parts -> parts)
                .collect(Collectors.joining("; "));
        row.setReason(reason.isEmpty() ? null : reason);
    }

    private void fill(SariEstimate row, Episode episode, LiveEstimates.Live expected) {
        Novelty novelty = asReported(episode);
        double alpha = settings.get(SariSettings.ALPHA);
        Optional<Estimate> meanError = fillMeanError(row, episode);
        row.setWeeks(novelty.weeks());
        row.setCumNovelty(novelty.total());
        row.setPNovelty(Figures.significant(novelty.pNovelty()));
        if (novelty.confirmed() > 0) {
            row.setPUnderReporting(Figures.significant(novelty.pUnderReporting()));
        }
        Novelty.Verdict verdict = novelty.verdict(alpha);
        boolean compared = verdict != Novelty.Verdict.NO_NOVELTY && verdict != Novelty.Verdict.NOTHING_CONFIRMED;
        if (compared && !live.isBlamed(episode) && !expected.isCovered()) {
            row.setReason((live.others(episode, expected).isPresent() ? "" : "there is an excess, but ")
                    + live.whyNotBlamed(episode));
            return;
        }
        switch (verdict) {
            case NO_NOVELTY -> {
                row.setStatus(SariStatus.NO_NOVELTY);
                row.setReason("the weeks are not clearly above those of ordinary years");
            }
            case NOTHING_CONFIRMED -> row.setReason("there is an excess, but nothing is confirmed to compare it with");
            case NO_UNDER_REPORTING -> {
                row.setStatus(SariStatus.NO_UNDER_REPORTING);
                row.setReason(
                        novelty.comparedWeeks() < 5
                                ? "the signed-rank test needs five weeks, and has " + novelty.comparedWeeks()
                                : "the excess is not clearly above the confirmed count");
            }
            case UNDER_REPORTED -> {
                if (expected.isCovered() || expected.tests().verdict(alpha) == Novelty.Verdict.NO_UNDER_REPORTING) {
                    row.setStatus(SariStatus.NO_UNDER_REPORTING);
                    row.setReason("laboratory results that are still to come may explain the gap");
                } else {
                    fillRate(row, episode, novelty, meanError);
                }
            }
        }
    }

    private static void fillRate(SariEstimate row, Episode episode, Novelty novelty, Optional<Estimate> meanError) {
        row.setStatus(SariStatus.UNDER_REPORTED);
        row.setMissing(novelty.missing());
        row.setRate(Figures.of(novelty.rate()));
        meanError.ifPresent(error -> row.setRateMargin(Figures.of(novelty.rateMargin(error))));
        int length = episode.end() - episode.start() + 1;
        if (novelty.comparedWeeks() < length) {
            row.setReason("the rate leaves out %d of %d weeks, which lack a total, a baseline or a confirmed count"
                    .formatted(length - novelty.comparedWeeks(), length));
        }
    }
}
