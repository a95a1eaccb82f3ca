package io.undercount.analysis.internal.methods.undercounts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.backtest.Scores;
import io.undercount.analysis.internal.engine.Batch;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.engine.Runner;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.internal.series.SignalSample;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.Backtest;
import io.undercount.avro.Outcome;
import io.undercount.avro.Signal;
import io.undercount.avro.Undercount;
import io.undercount.epi.infections.internal.Measurement;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Estimates infections without the later surveys, and scores the estimates against those. */
public record SurveyBacktest(Runner runner, Hierarchy hierarchy, Reports reports, Settings settings) {
    /** Without {@code until}, the earlier half of the surveys is given. Empty if none is held back. */
    public List<Backtest.Metric> metrics(@Nullable LocalDate until) {
        Map<String, List<SignalSample>> surveys = surveys();
        int[] days = surveys.values().stream()
                .flatMap(List::stream)
                .mapToInt(SignalSample::day)
                .sorted()
                .toArray();
        Scores scores = new Scores();
        if (days.length > 0) {
            long last = until == null ? days[(days.length - 1) / 2] : until.toEpochDay();
            Reports given = reports.where((subject, chunk) -> observation -> !chunk.startsWith(SignalSample.CHUNKS)
                    || chunk.startsWith(Keys.prefix(Feed.SIGNALS, Signal.wastewater))
                    || observation.period() <= last);
            new Batch(runner, given, LocalDate.EPOCH, Long.MAX_VALUE)
                            .run(
                                    subject -> subject.kind() != Subject.Kind.SCENARIO,
                                    List.of(Catalogue.UNDERCOUNTS),
                                    findings -> findings.rows(Catalogue.UNDERCOUNTS).stream()
                                            .filter(row -> row.getOutcome() == Outcome.infections)
                                            .toList())
                            .stream()
                            .filter(months -> !months.isEmpty())
                            .forEach(
                                    months -> surveys.getOrDefault(months.get(0).getRegion(), List.of()).stream()
                                            .filter(survey -> survey.day() > last)
                                            .forEach(survey -> score(survey, months, scores)));
        }
        return scores.metrics();
    }

    private Map<String, List<SignalSample>> surveys() {
        Map<String, List<SignalSample>> surveys = new HashMap<>();
        for (Subject subject : reports.subjects()) {
            if (subject.kind() == Subject.Kind.REGION
                    && reports.chunksOf(subject).stream().anyMatch(name -> name.startsWith(SignalSample.CHUNKS))) {
                SignalSample.allOf(
                                SubjectState.of(subject, reports.of(subject), new TreeMap<>(), LocalDate.EPOCH),
                                settings)
                        .stream()
                        .filter(sample -> sample.signal() != Signal.wastewater
                                && sample.value().value() > 0)
                        .filter(sample -> hierarchy
                                .aliases()
                                .placeOf(subject.name())
                                .equals(hierarchy.subjectOf(subject.name()).name()))
                        .forEach(sample -> surveys.computeIfAbsent(
                                        hierarchy.subjectOf(subject.name()).name(), unused -> new ArrayList<>())
                                .add(sample));
            }
        }
        return surveys;
    }

    /** A serosurvey is set against the infections so far, and one of prevalence against those of the week around its infections. */
    private void score(SignalSample survey, List<Undercount> months, Scores scores) {
        boolean antibodies = survey.signal() == Signal.seroprevalence;
        double[] positivity = AscertainmentParameters.positivity(settings);
        LocalDate centre = LocalDate.ofEpochDay(new Measurement(
                        antibodies ? Measurement.Source.SEROPREVALENCE : Measurement.Source.PREVALENCE,
                        survey.day(),
                        1,
                        0,
                        positivity)
                .centre());
        Periods period = antibodies
                ? new Periods(null, null, centre)
                : new Periods(null, centre.minusDays(3), centre.plusDays(3));
        for (Undercount row : UndercountRows.regrouped(months, period)) {
            double estimated = requireNonNullElse(row.getEstimated(), Double.NaN);
            double people = survey.value().population() > 0
                    ? survey.value().population()
                    : 1e5 * estimated / requireNonNullElse(row.getPer100k(), Double.NaN);
            double truth = survey.value().value() * people * (antibodies ? 1 : 7 / Samples.sum(positivity));
            if (estimated > 0 && truth > 0 && row.getTo().equals(period.until())) {
                double low = requireNonNull(row.getEstimatedLow());
                double high = requireNonNull(row.getEstimatedHigh());
                scores.observe("survey_factor", Math.max(estimated / truth, truth / estimated));
                scores.count("survey_coverage", low <= truth && truth <= high);
                scores.observe("survey_interval_width", high / Math.max(1, low));
            }
        }
    }
}
