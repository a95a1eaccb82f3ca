package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.outlook.OutlookSettings;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.epi.sari.AdaptiveNormalization;
import io.undercount.epi.sari.ChangeFinder;
import io.undercount.epi.sari.LevelChange;
import io.undercount.epi.sari.SeasonalBaseline;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.MonitorRules;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The constants of the SARI method. The defaults are those of Paixão et al. (2021) where they have one. */
public final class SariParameters {
    private static final SettingGroup GROUP = new SettingGroup();

    static final Setting<EpiWeek> RUPTURE = GROUP.add(Setting.of(
                    "sari.rupture",
                    "",
                    EpiWeek::parse,
                    "The first week of the one episode, such as 2020-W11. Without it, episodes are found in the data.")
            .in(Setting.Scope.PER_REGION));

    static final Setting<Onset> ONSET = GROUP.add(Setting.choice(
            "sari.onset", Onset.ALARM, "What opens an episode without a rupture: alarm or change-point."));
    static final Setting<Double> THRESHOLD = GROUP.add(Setting.number(
            "sari.alarm.threshold",
            2.4,
            0.5,
            20,
            "The score above which a week alarms. Lower finds more, and errs more."));
    static final Setting<Integer> ALARM_CASES = GROUP.add(Setting.integer(
            "sari.alarm.least-cases", 5, 0, 1_000_000, "The least count of an alarm's week and the three before it."));
    static final Setting<Map<EpiWeek, Double>> LEVEL_CHANGES = GROUP.add(Setting.of(
                    "sari.level-change",
                    "",
                    SariParameters::parseLevelChanges,
                    "Weeks from which the ordinary level has changed, as in 2022-W01, or with its factor, 2022-W01*1.4.")
            .in(Setting.Scope.PER_REGION));
    static final Setting<List<WeekRange>> IGNORE = GROUP.add(Setting.of(
                    "sari.ignore",
                    "",
                    SariParameters::weekRanges,
                    "Weeks that the expectation must not learn from, as in 2020-W10:2022-W20, 2023-W52.")
            .in(Setting.Scope.PER_REGION));

    static final Setting<Integer> BASELINE_YEARS =
            GROUP.add(Setting.integer("sari.baseline.years", 4, 1, 20, "The earlier years in the baseline."));
    static final Setting<Double> BASELINE_DECAY = GROUP.add(Setting.number(
            "sari.baseline.decay", 0.6, 0.01, 1, "The weight of a year in the baseline, relative to the next."));
    static final Setting<Integer> BASELINE_LEAST_YEARS =
            GROUP.add(Setting.integer("sari.baseline.least-years", 2, 1, 20, "How many of those years must be known."));
    static final Setting<Integer> ERROR_YEARS = GROUP.add(
            Setting.integer("sari.error.years", 4, 1, 20, "The years before an episode that give the mean error."));
    static final Setting<Integer> ERROR_LEAST_WEEKS = GROUP.add(Setting.integer(
            "sari.error.least-weeks", 26, 2, 1000, "How many of their weeks must have a total and a baseline."));
    static final Setting<Integer> DRAWS = GROUP.add(
            Setting.integer("sari.error.draws", 1000, 100, 20_000, "Bootstrap draws for the mean error's interval."));
    static final Setting<Double> ALPHA =
            GROUP.add(Setting.number("sari.alpha", 0.05, 0.0001, 0.5, "The level of both Wilcoxon tests."));
    static final Setting<Integer> CHANGE_WINDOW = GROUP.add(
            Setting.integer("sari.change-finder.weeks", 4, 1, 52, "The weeks in Change Finder's trailing means."));
    static final Setting<Integer> ANOMALY_WINDOW = GROUP.add(Setting.integer(
            "sari.normalization.weeks", 104, 2, 1000, "The weeks in Adaptive Normalization's trailing mean."));
    static final Setting<Double> FENCE = GROUP.add(Setting.number(
            "sari.fence", 3, 0, 100, "Both detectors flag values this many interquartile ranges past a quartile."));
    static final Setting<Integer> QUIET_WEEKS = GROUP.add(
            Setting.integer("sari.episode.quiet-weeks", 4, 1, 52, "This many quiet weeks in a row close an episode."));
    static final Setting<Double> QUIET_QUANTILE = GROUP.add(Setting.number(
            "sari.episode.quiet-quantile",
            0.9,
            0.5,
            1,
            "A week is quiet if its count is within this quantile of what ordinary weeks bring."));
    static final Setting<Integer> LEAST_EXCESS = GROUP.add(Setting.integer(
            "sari.alerts.least-excess", 10, 1, 1_000_000, "The least novelty that raises UNEXPLAINED_EXCESS."));
    static final Setting<Double> CRITICAL_RATE = GROUP.add(Setting.number(
            "sari.alerts.critical-rate", 1, 0, 1000, "SARI_UNDER_REPORTING is CRITICAL once rate_low reaches this."));

    enum Onset {
        ALARM,
        CHANGE_POINT
    }

    private SariParameters() {}

    /** A factor that is not given is NaN. */
    private static Map<EpiWeek, Double> parseLevelChanges(String text) {
        Map<EpiWeek, Double> changes = new TreeMap<>();
        for (String change : text.split(",", -1)) {
            String[] parts = change.split("\\*", 2);
            double factor = parts.length == 1 ? Double.NaN : Double.parseDouble(parts[1]);
            if (factor < 0.001 || factor > 1000) {
                throw new IllegalArgumentException("a factor is from 0.001 to 1000, not " + parts[1]);
            }
            changes.put(EpiWeek.parse(parts[0]), factor);
        }
        return changes;
    }

    private static List<WeekRange> weekRanges(String text) {
        return Stream.of(text.split(",", -1))
                .map(range -> WeekRange.parse(range.contains(":") ? range : range + ":" + range))
                .toList();
    }

    static MonitorRules monitorRules(Settings settings) {
        return MonitorRules.of(
                settings.get(THRESHOLD),
                settings.get(ALARM_CASES),
                settings.get(QUIET_WEEKS),
                settings.get(QUIET_QUANTILE));
    }

    /** With those of the series that it reads. */
    public static List<Setting<?>> all() {
        return Stream.of(GROUP.all(), SeriesSettings.all(), OutlookSettings.all())
                .flatMap(List::stream)
                .toList();
    }

    static List<LevelChange> levelChanges(WeeklySeries series, Settings settings) {
        return settings.find(LEVEL_CHANGES, series.region()).orElse(Map.of()).entrySet().stream()
                .map(change -> new LevelChange(series.indexOf(change.getKey()), change.getValue()))
                .toList();
    }

    static ChangeFinder changeFinder(Settings settings) {
        return new ChangeFinder(settings.get(CHANGE_WINDOW), settings.get(FENCE));
    }

    static AdaptiveNormalization normalization(Settings settings) {
        return new AdaptiveNormalization(settings.get(ANOMALY_WINDOW), settings.get(FENCE));
    }

    static Seasons.Rules rules(Settings settings) {
        return new Seasons.Rules(
                new SeasonalBaseline(
                        settings.get(BASELINE_YEARS), settings.get(BASELINE_DECAY), settings.get(BASELINE_LEAST_YEARS)),
                settings.get(ERROR_YEARS),
                settings.get(ERROR_LEAST_WEEKS),
                settings.get(QUIET_WEEKS),
                settings.get(QUIET_QUANTILE));
    }
}
