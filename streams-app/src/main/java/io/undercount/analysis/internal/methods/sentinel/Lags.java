package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Lag;
import io.undercount.avro.LagCorrelation;
import io.undercount.avro.LagStatus;
import io.undercount.avro.Severity;
import io.undercount.epi.sentinel.CrossCorrelation;
import io.undercount.epi.sentinel.FittedCurve;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A region's row of {@code lags}, and its {@code REPORTING_LAG} alerts. */
final class Lags {

    private final String region;
    private final boolean ofParts;
    private final Windows windows;
    private final DataQuality quality;
    private final Settings settings;
    private final CrossCorrelation.Rules rules;

    Lags(String region, boolean ofParts, Windows windows, DataQuality quality, Settings settings) {
        this.region = region;
        this.ofParts = ofParts;
        this.windows = windows;
        this.quality = quality;
        this.settings = settings;
        rules = new CrossCorrelation.Rules(
                settings.get(SentinelParameters.LONGEST_LAG),
                settings.get(SentinelParameters.LEAST_CASES),
                settings.get(SentinelParameters.LEAST_CORRELATION));
    }

    void add(Infections hcw, @Nullable Infections cases, Findings findings) {
        Lag row = Lag.newBuilder()
                .setRegion(region)
                .setStatus(LagStatus.NOT_ESTIMABLE)
                .build();
        findings.add(Catalogue.LAGS, row);
        if (cases == null) {
            Reasons.set(row, Code.NO_CASES_TO_COMPARE.with());
            return;
        }
        int first = Math.min(hcw.inventory.first(), cases.inventory.first());
        int settledThrough = Math.min(hcw.settledThrough, cases.settledThrough);
        int allowance = Math.max(
                0,
                SentinelParameters.delayLeft(settings, cases.series.basis())
                        - SentinelParameters.delayLeft(settings, hcw.series.basis()));
        row.setAllowanceDays(allowance);
        Window window = windows.upTo(settledThrough);
        if (window.isEmpty()) {
            Reasons.set(row, Code.NO_SETTLED_DAY.with());
            return;
        }
        fill(row, hcw, cases, window);
        Integer days = row.getLagDays();
        if (days != null && findings.wants(Catalogue.UNDERCOUNTS)) {
            findings.add(new TotalsInput.MeasuredLag(window.from(), window.to(), days).to(region));
        }
        if (!findings.wants(Catalogue.ALERTS)) {
            return;
        }
        for (Windows.Spell<CrossCorrelation.Found> spell :
                windows.spells(first, settledThrough, each -> alarming(correlate(hcw, cases, each), allowance))) {
            findings.add(Catalogue.ALERTS, alert(spell, hcw, cases, allowance));
        }
    }

    private CrossCorrelation correlate(Infections hcw, Infections cases, Window window) {
        return new CrossCorrelation(hcw.trustedWave(window), cases.trustedWave(window), rules);
    }

    private void fill(Lag row, Infections hcw, Infections cases, Window window) {
        CrossCorrelation correlation = correlate(hcw, cases, window);
        row.setWindowFrom(Window.date(window.from()));
        row.setWindowTo(Window.date(window.to()));
        row.setCorrelationDaily(Figures.of(correlation.at(0)));
        row.setCorrelationCumulative(Figures.of(correlation.cumulative()));
        row.setCrossCorrelation(IntStream.rangeClosed(-rules.longestLag(), rules.longestLag())
                .filter(lag -> !Double.isNaN(correlation.at(lag)))
                .mapToObj(lag -> new LagCorrelation(lag, Figures.rounded(correlation.at(lag))))
                .toList());
        correlation.find(reason -> Reasons.set(row, reason)).ifPresent(lag -> {
            row.setStatus(LagStatus.ESTIMATED);
            Reasons.set(row, ofParts ? Code.CASES_ARE.with(Code.COMPARED_IN_PARTS.with()) : null);
            row.setLagDays(lag.days());
            row.setLagLow(lag.low());
            row.setLagHigh(lag.high());
            row.setCorrelationAtLag(Figures.of(lag.correlation()));
            row.setPeakGapDays(Figures.of(peak(cases, window.to()) - peak(hcw, window.to())));
        });
    }

    private double peak(Infections feed, int upTo) {
        Window window = windows.within(feed.inventory.first(), upTo);
        return FittedCurve.best(FittedCurve.allOf(feed.wave(window)))
                .map(fit -> window.from() + fit.peak())
                .orElse(Double.NaN);
    }

    private Optional<CrossCorrelation.Found> alarming(CrossCorrelation correlation, int allowance) {
        return correlation
                .find(reason -> {})
                .filter(lag -> lag.days() - allowance > settings.get(SentinelParameters.ALERT_LAG)
                        && lag.low() - allowance > settings.get(SentinelParameters.ALERT_LAG) / 2
                        && lag.correlation() >= settings.get(SentinelParameters.ALERT_CORRELATION));
    }

    private Alert alert(Windows.Spell<CrossCorrelation.Found> spell, Infections hcw, Infections cases, int allowance) {
        CrossCorrelation.Found lag = spell.evidence();
        Window window = spell.last();
        List<String> oddDays = Stream.of(hcw, cases)
                .flatMap(feed -> quality.of(feed.series).stream()
                        .filter(odd -> odd.day() >= window.from() && odd.day() <= feed.lastReportFor(window.to())))
                .map(odd -> Window.date(odd.day()))
                .sorted()
                .distinct()
                .toList();
        List<Message> caveats = new ArrayList<>();
        if (ofParts) {
            caveats.add(Code.COMPARED_IN_PARTS.with());
        }
        if (hcw.series.basis() != cases.series.basis()) {
            caveats.add(Code.LAG_ALLOWED.with(allowance, cases.series.basis(), hcw.series.basis()));
        }
        if (!oddDays.isEmpty()) {
            caveats.add(Code.LAG_RESTS_ON_DUMP.with(oddDays));
        }
        boolean critical = lag.low() - allowance > 2 * settings.get(SentinelParameters.ALERT_LAG) && oddDays.isEmpty();
        return new AlertDraft(AlertRule.REPORTING_LAG, region, null, Window.date(spell.start()))
                .until(Window.date(window.to()), spell.active())
                .test("lag_days", lag.days(), allowance + settings.get(SentinelParameters.ALERT_LAG))
                .test("lag_low", lag.low(), allowance + settings.get(SentinelParameters.ALERT_LAG) / 2)
                .evidence("lag_high", lag.high())
                .test("correlation_at_lag", lag.correlation(), settings.get(SentinelParameters.ALERT_CORRELATION))
                .evidence("allowance_days", allowance)
                .evidence("irregular_days", oddDays.size())
                .build(
                        critical ? Severity.CRITICAL : Severity.WARNING,
                        cases.series.isHistorical(cases.lastReportFor(window.to()), new Timeliness(settings)),
                        Code.REPORTING_LAG.with(region, lag.days(), lag.low(), lag.high(), caveats));
    }
}
