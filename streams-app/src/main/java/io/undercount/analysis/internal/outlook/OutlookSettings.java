package io.undercount.analysis.internal.outlook;

import io.undercount.analysis.sari.WeekRange;
import io.undercount.epi.season.internal.SeasonWeeks;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings of seasons and forecasts. */
public final class OutlookSettings {
    private static final SettingGroup GROUP = new SettingGroup();

    private static final Setting<Switch> SEASONS = GROUP.add(
            Setting.choice("season.analysis", Switch.ON, "off leaves out seasons, intensity and their alerts."));

    private static final Setting<SeasonWeeks> WEEKS = GROUP.add(Setting.of(
                    "season.weeks",
                    "",
                    SeasonWeeks::parse,
                    "A season's first and last week, as in 40:20. Without it, they are found in the series.")
            .in(Setting.Scope.PER_REGION));

    private static final Setting<List<WeekRange>> PANDEMICS = GROUP.add(Setting.of(
            "season.pandemics",
            "2009-W17:2010-W08,2020-W10:2022-W21",
            text -> text.equals("none")
                    ? List.of()
                    : Stream.of(text.split(",", -1))
                            .map(String::strip)
                            .map(WeekRange::parse)
                            .toList(),
            "Weeks that say nothing of an ordinary season, beside those of sari.ignore; or none."));

    private static final Setting<Switch> FORECASTS =
            GROUP.add(Setting.choice("forecast.analysis", Switch.ON, "off leaves out forecasts."));

    private enum Switch {
        ON,
        OFF
    }

    private OutlookSettings() {}

    public static List<Setting<?>> all() {
        return GROUP.all();
    }

    public static boolean hasSeasons(Settings settings) {
        return settings.get(SEASONS) == Switch.ON;
    }

    public static boolean hasForecasts(Settings settings) {
        return settings.get(FORECASTS) == Switch.ON;
    }

    public static @Nullable SeasonWeeks weeks(Settings settings, String region) {
        return settings.find(WEEKS, region).orElse(null);
    }

    public static List<WeekRange> pandemics(Settings settings) {
        return settings.get(PANDEMICS);
    }
}
