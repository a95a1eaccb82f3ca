package io.undercount.analysis.internal.methods.sentinel;

import io.undercount.analysis.internal.series.DailyReporting;
import io.undercount.avro.DateBasis;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;

/** The constants of the sentinel method. The defaults are those of Wang et al. (2022) where they have one. */
public final class SentinelParameters {
    private static final SettingGroup GROUP = new SettingGroup();
    private static final Pattern DISTRIBUTION =
            Pattern.compile("(lognormal|gamma|weibull)\\((-?\\d+(?:\\.\\d+)?), *(\\d+(?:\\.\\d+)?)\\)");

    static final Setting<ContinuousDistribution> INCUBATION = GROUP.add(Setting.of(
            "sentinel.incubation",
            "lognormal(1.621, 0.418)",
            SentinelParameters::distribution,
            "Days of incubation: lognormal(meanlog, sdlog), gamma(shape, scale) or weibull(shape, scale)."));
    static final Setting<Integer> INCUBATION_DAYS =
            GROUP.add(Setting.integer("sentinel.incubation-days", 13, 2, 120, "The longest incubation."));
    static final Setting<Integer> DELAY_DIAGNOSIS = GROUP.add(Setting.integer(
            "sentinel.delay.diagnosis",
            0,
            0,
            60,
            "Days from onset to diagnosis, by which such a feed's infections move back."));
    static final Setting<Integer> DELAY_REPORT =
            GROUP.add(Setting.integer("sentinel.delay.report", 0, 0, 60, "The same for a feed dated by report."));
    static final Setting<LocalDate> FROM = GROUP.add(
            Setting.of("sentinel.from", "", LocalDate::parse, "The first day of the window for fits and lags.")
                    .in(Setting.Scope.PER_REGION));
    static final Setting<LocalDate> TO = GROUP.add(
            Setting.of("sentinel.to", "", LocalDate::parse, "Its last day.").in(Setting.Scope.PER_REGION));
    static final Setting<Integer> WINDOW_DAYS =
            GROUP.add(Setting.integer("sentinel.window-days", 120, 28, 1000, "Its length, without sentinel.from."));
    static final Setting<Integer> LONGEST_LAG =
            GROUP.add(Setting.integer("sentinel.longest-lag", 21, 1, 90, "Lags are searched this many days each way."));
    static final Setting<Integer> LEAST_CASES = GROUP.add(
            Setting.integer("sentinel.least-cases", 10, 1, 1_000_000, "A fit or a lag needs more cases than this."));
    static final Setting<Double> LEAST_CORRELATION = GROUP.add(
            Setting.number("sentinel.least-correlation", 0.5, 0, 1, "Below this correlation there is no lag."));
    static final Setting<Integer> SPATIAL_LAGS = GROUP.add(
            Setting.integer("sentinel.longest-spatial-lag", 9, 0, 90, "Spatial lags run from 0 to this many days."));
    static final Setting<Integer> ALERT_LAG = GROUP.add(Setting.integer(
            "sentinel.alerts.lag-days", 4, 0, 90, "REPORTING_LAG needs a lag of more than this, after any allowance."));
    static final Setting<Double> ALERT_CORRELATION = GROUP.add(Setting.number(
            "sentinel.alerts.correlation", 0.8, 0, 1, "REPORTING_LAG needs this correlation at the lag."));
    static final Setting<Integer> USUAL_DIAGNOSIS = GROUP.add(Setting.integer(
            "sentinel.alerts.usual-delay.diagnosis",
            7,
            0,
            60,
            "Days from onset to diagnosis that REPORTING_LAG allows for."));
    static final Setting<Integer> USUAL_REPORT = GROUP.add(Setting.integer(
            "sentinel.alerts.usual-delay.report",
            9,
            0,
            60,
            "Days from onset to report that REPORTING_LAG allows for."));
    static final Setting<Double> DIVERGENCE = GROUP.add(Setting.number(
            "sentinel.alerts.divergence",
            1.5,
            1,
            100,
            "SPATIAL_DIVERGENCE needs HCW cases per reported case clearly this many times those of the siblings."));

    static {
        GROUP.add(DailyReporting.DUMP_FACTOR);
        GROUP.add(DailyReporting.DUMP_CASES);
        GROUP.add(DailyReporting.CORRECTION_SHARE);
    }

    private SentinelParameters() {}

    public static List<Setting<?>> all() {
        return GROUP.all();
    }

    private static ContinuousDistribution distribution(String text) {
        Matcher parts = DISTRIBUTION.matcher(text.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a distribution such as gamma(5.8, 0.95)");
        }
        double first = Double.parseDouble(parts.group(2));
        double second = Double.parseDouble(parts.group(3));
        return switch (parts.group(1)) {
            case "gamma" -> GammaDistribution.of(first, second);
            case "weibull" -> WeibullDistribution.of(first, second);
            default -> LogNormalDistribution.of(first, second);
        };
    }

    /** The days by which a feed's inventory is moved back. */
    static int delay(Settings settings, DateBasis basis) {
        return basis == DateBasis.onset ? 0 : settings.get(basis == DateBasis.report ? DELAY_REPORT : DELAY_DIAGNOSIS);
    }

    /** The days from onset that are usual for a feed and that its inventory does not already allow for. */
    static int delayLeft(Settings settings, DateBasis basis) {
        return basis == DateBasis.onset || delay(settings, basis) > 0
                ? 0
                : settings.get(basis == DateBasis.report ? USUAL_REPORT : USUAL_DIAGNOSIS);
    }
}
