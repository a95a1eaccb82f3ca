package io.undercount.analysis.internal.methods.ascertainment;

import io.undercount.epi.ascertainment.internal.DelayToDeath;
import io.undercount.epi.stats.Estimate;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the method must be told about the disease. */
public final class AscertainmentParameters {
    private static final double LEAST_FATALITY = 1e-6;
    private static final SettingGroup GROUP = new SettingGroup();

    public static final Setting<Double> FATALITY = GROUP.add(Setting.of(
                    "ascertainment.fatality",
                    "",
                    AscertainmentParameters::share,
                    "The share of infections that end in death, such as 0.007. Without it, the method is off.")
            .in(Setting.Scope.PER_REGION));
    private static final Setting<List<Double>> RANGE = GROUP.add(Setting.of(
                    "ascertainment.fatality-range",
                    "",
                    AscertainmentParameters::range,
                    "The fatality's 95% range, such as 0.004:0.012. Without it, from half the fatality to twice.")
            .in(Setting.Scope.PER_REGION));
    static final Setting<DelayToDeath> DELAY = GROUP.add(Setting.of(
                    "ascertainment.delay",
                    DelayToDeath.COVID_19,
                    DelayToDeath::parse,
                    "The days from a case to its death: lognormal(meanlog,sdlog) or gamma(shape,scale). The default is COVID-19's.")
            .in(Setting.Scope.PER_REGION));
    static final Setting<Double> LEAST_FALL = GROUP.add(Setting.number(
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

    /** Empty if the method is off for the region. A range that leaves the fatality out is widened to it. */
    static Optional<Estimate> fatality(Settings settings, String region) {
        return settings.find(FATALITY, region).map(fatality -> {
            List<Double> range = settings.find(RANGE, region).orElse(List.of(fatality / 2, Math.min(1, 2 * fatality)));
            return new Estimate(fatality, Math.min(fatality, range.get(0)), Math.max(fatality, range.get(1)));
        });
    }
}
