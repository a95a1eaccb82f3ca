package io.undercount.analysis.internal.methods.ascertainment;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.internal.series.SignalSample;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.avro.Signal;
import io.undercount.epi.ascertainment.internal.SignalFalls;
import io.undercount.epi.infections.internal.Measurement;
import io.undercount.epi.sentinel.Days;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import java.time.LocalDate;
import java.util.List;

/** Raises {@code LOW_ASCERTAINMENT} when a region's cases fall against its wastewater or its surveys of prevalence. */
record SignalAlerts(Region region, Settings settings) {
    void addTo(Findings findings) {
        List<SignalSample> samples =
                findings.wants(Catalogue.ALERTS) ? SignalSample.allOf(region.state(), settings) : List.of();
        if (!samples.isEmpty()) {
            region.daily().get(Feed.CASES).ifPresent(series -> {
                add(Signal.wastewater, Measurement.Source.WASTEWATER, samples, series, findings);
                add(Signal.prevalence, Measurement.Source.PREVALENCE, samples, series, findings);
            });
        }
    }

    private void add(
            Signal signal,
            Measurement.Source source,
            List<SignalSample> samples,
            DailySeries series,
            Findings findings) {
        double[] positivity = AscertainmentParameters.positivity(settings);
        double leastFall = settings.get(AscertainmentParameters.LEAST_FALL);
        int last = Math.max(series.first(), Math.min(series.last(), series.completeThrough()));
        Days cases = new Days(
                series.first() - AscertainmentParameters.daysToCase(settings, series.basis()),
                series.cases().slice(series.first(), last));
        List<Measurement> measurements = samples.stream()
                .filter(sample -> sample.signal() == signal)
                .map(sample -> new Measurement(
                        source,
                        sample.day(),
                        sample.value().level(),
                        sample.value().error(),
                        positivity))
                .toList();
        Timeliness timeliness = new Timeliness(settings);
        for (SignalFalls.Fall fall : new SignalFalls(cases, measurements, leastFall).all()) {
            findings.add(
                    Catalogue.ALERTS,
                    new AlertDraft(
                                    AlertRule.LOW_ASCERTAINMENT,
                                    region.name(),
                                    signal,
                                    LocalDate.ofEpochDay(fall.start()))
                            .until(LocalDate.ofEpochDay(fall.end()), fall.active())
                            .test("ratio", fall.ratio(), 1 - leastFall)
                            .build(
                                    Severity.WARNING,
                                    series.isHistorical(fall.end(), timeliness)
                                            || last - fall.end() > timeliness.historicalDays(),
                                    Code.CASES_FELL_AGAINST_SIGNAL.with(
                                            region.name(),
                                            LocalDate.ofEpochDay(fall.shown()),
                                            signal,
                                            100 * (1 - fall.ratio()),
                                            LocalDate.ofEpochDay(fall.beforeFrom()),
                                            LocalDate.ofEpochDay(fall.beforeTo()))));
        }
    }
}
