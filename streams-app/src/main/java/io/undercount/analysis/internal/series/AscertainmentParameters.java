package io.undercount.analysis.internal.series;

import io.undercount.avro.DateBasis;
import io.undercount.epi.ascertainment.internal.DelayToDeath;
import io.undercount.epi.infections.internal.Measurement;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What must be known of the disease, to get from its cases, deaths and signals to its infections. */
public final class AscertainmentParameters {
    private static final double LEAST_FATALITY = 1e-6;
    private static final SettingGroup GROUP = new SettingGroup();

    public static final Setting<Double> FATALITY = GROUP.add(Setting.of(
                    "ascertainment.fatality",
                    "",
                    AscertainmentParameters::share,
                    "The share of infections that end in death, such as 0.007. Without it, only surveys tell how many infections there are.")
            .in(Setting.Scope.PER_REGION));
    private static final Setting<List<Double>> RANGE = GROUP.add(Setting.of(
                    "ascertainment.fatality-range",
                    "",
                    AscertainmentParameters::range,
                    "The fatality's 95% range, such as 0.004:0.012. Without it, from half the fatality to twice.")
            .in(Setting.Scope.PER_REGION));
    private static final Setting<DelayToDeath> DELAY = GROUP.add(Setting.of(
                    "ascertainment.delay",
                    "",
                    DelayToDeath::parse,
                    "The days from a case to its death: lognormal(meanlog,sdlog) or gamma(shape,scale). Without it, COVID-19's for the feed's date_basis.")
            .in(Setting.Scope.PER_REGION));
    private static final DelayToDeath FROM_ONSET = DelayToDeath.parse(DelayToDeath.COVID_19);
    private static final DelayToDeath FROM_REPORT = DelayToDeath.parse(DelayToDeath.COVID_19_FROM_REPORT);
    public static final Setting<Double> POSITIVE_DAYS = GROUP.add(Setting.number(
            "ascertainment.positive-days",
            9,
            1,
            60,
            "For how many days an infected person tests positive in a survey. The default is COVID-19's."));
    private static final Setting<Integer> DAYS_TO_ONSET = GROUP.add(Setting.integer(
            "ascertainment.days-to-onset",
            5,
            0,
            60,
            "The days from infection to symptoms. A diagnosis is taken to come 2 days later, and a report 4."));
    public static final Setting<Double> LEAST_FALL = GROUP.add(Setting.number(
            "ascertainment.alerts.least-fall",
            0.33,
            0.05,
            0.95,
            "LOW_ASCERTAINMENT needs the recent share to have fallen by this part of itself."));

    private AscertainmentParameters() {}

    public static List<Setting<?>> all() {
        return GROUP.all();
    }

    private static double share(String text) {
        return Setting.number("", 1, LEAST_FATALITY, 1, "").parser().apply(text.strip());
    }

    private static List<Double> range(String text) {
        List<Double> ends = Stream.of(text.split(":", -1))
                .map(AscertainmentParameters::share)
                .toList();
        if (ends.size() != 2 || ends.get(0) > ends.get(1)) {
            throw new IllegalArgumentException("'" + text + "' is not a range such as 0.004:0.012");
        }
        return ends;
    }

    /** Empty if the region has none. A range that leaves the fatality out is widened to it. */
    public static Optional<Estimate> fatality(Settings settings, String region) {
        return settings.find(FATALITY, region).map(fatality -> {
            List<Double> range = settings.find(RANGE, region).orElse(List.of(fatality / 2, Math.min(1, 2 * fatality)));
            return new Estimate(fatality, Math.min(fatality, range.get(0)), Math.max(fatality, range.get(1)));
        });
    }

    public static DelayToDeath delayToDeath(Settings settings, String region, DateBasis basis) {
        return settings.find(DELAY, region).orElse(basis == DateBasis.onset ? FROM_ONSET : FROM_REPORT);
    }

    /** From infection to the date of a case. */
    public static int daysToCase(Settings settings, DateBasis basis) {
        return settings.get(DAYS_TO_ONSET)
                + switch (basis) {
                    case onset -> 0;
                    case diagnosis -> 2;
                    case report -> 4;
                };
    }

    /** The chance of a positive test on each day after infection. Virus is taken to be shed in proportion. */
    public static double[] positivity(Settings settings) {
        return Measurement.positivity(settings.get(POSITIVE_DAYS));
    }
}
