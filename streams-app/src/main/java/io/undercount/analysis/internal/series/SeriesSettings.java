package io.undercount.analysis.internal.series;

import io.undercount.avro.Measure;
import io.undercount.epi.nowcast.Nowcaster;
import io.undercount.schemas.internal.Strata;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.List;

/** The settings that say what a weekly series counts, and how its newest weeks are completed. */
public final class SeriesSettings {
    private static final SettingGroup GROUP = new SettingGroup();

    public static final Setting<String> PATHOGEN = GROUP.add(Setting.of(
            "sari.pathogen",
            Strata.USUAL_PATHOGEN,
            SeriesSettings::pathogen,
            "The watched pathogen, whose cases the column confirmed counts."));
    private static final Setting<String> COUNTS = GROUP.add(Setting.text(
                    "sari.counts",
                    "",
                    "What the weekly feed counts, such as SARI, ILI or dengue. Without it, sentences speak of SARI cases, and of deaths.")
            .in(Setting.Scope.PER_REGION));
    private static final Setting<Integer> NOWCAST_WEEKS = GROUP.add(Setting.integer(
            "sari.nowcast.weeks", 10, 0, 40, "A nowcast is of the count this many weeks on; 0 turns nowcasts off."));
    private static final Setting<Integer> NOWCAST_PUBLICATIONS = GROUP.add(Setting.integer(
            "sari.nowcast.publications", 8, 2, 104, "The weeks of revisions that delays are learnt from."));
    private static final Setting<Double> NOWCAST_DECAY = GROUP.add(Setting.number(
            "sari.nowcast.decay", 0.7, 0.1, 1, "The weight of a week's revisions, relative to the next."));
    static final Setting<Integer> PROVISIONAL_WEEKS = GROUP.add(
            Setting.integer(
                    "sari.provisional-weeks",
                    4,
                    0,
                    40,
                    "Until delays are learnt, this many weeks before a publication's own are provisional. So are as many of the newest, if they look incomplete."));

    private SeriesSettings() {}

    public static List<Setting<?>> all() {
        return GROUP.all();
    }

    private static String pathogen(String name) {
        if (Strata.pathogen(name).isEmpty()) {
            throw new IllegalArgumentException("'" + name + "' is no pathogen's name");
        }
        return Strata.pathogen(name);
    }

    public static Nowcaster nowcaster(Settings settings) {
        return new Nowcaster(
                settings.get(NOWCAST_WEEKS), settings.get(NOWCAST_PUBLICATIONS), settings.get(NOWCAST_DECAY));
    }

    /** What sentences call a region's weekly counts. Deaths are often those from all causes, so they get no name unless one is set. */
    public static Message counted(Settings settings, String region, Measure measure) {
        String name = settings.find(COUNTS, region).orElse(measure == Measure.cases ? "SARI" : "");
        return name.isEmpty()
                ? Code.COUNTED.with(measure)
                : name.equals("SARI") ? Code.COUNTED_SARI.with(measure) : Code.COUNTED_AS.with(measure, name);
    }
}
