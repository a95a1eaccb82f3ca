package io.undercount.analysis.sari;

import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.methods.sari.Replay;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Names;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Measures alarms, expectations, blame, intervals and nowcasts on history. Each sees only what came before it. */
public final class Backtest {
    private final Settings settings;
    private final Replay replay;

    /**
     * What to measure where. Series are known by {@link #seriesKey}.
     *
     * @param ordinary the weeks in which an alarm is false, outside outbreaks
     * @param outbreaks a series' known outbreaks
     * @param intervals the weeks in which an interval should hold zero, outside outbreaks
     * @param publications the weeks whose publications are nowcast
     * @param otherAlarms another detector's verdict on each week of each series, to be scored instead of ours
     */
    public record Plan(
            WeekRange ordinary,
            Function<String, List<WeekRange>> outbreaks,
            WeekRange intervals,
            WeekRange publications,
            @Nullable Map<String, Map<EpiWeek, Boolean>> otherAlarms) {}

    /** A measure: {@code value} is {@code sum} over {@code of}. */
    public record Metric(String metric, double value, double sum, double of) {}

    public Backtest(Settings settings, Plan plan) {
        this.settings = settings;
        replay = new Replay(settings, plan);
    }

    public static String seriesKey(String region, Object measure) {
        return Keys.of(Names.of(region), measure);
    }

    /** Each region of a history. */
    public void add(BatchAnalysis history) {
        history.joinedRegions().forEach(replay::add);
    }

    /** @deprecated Use {@link #add(BatchAnalysis)}. */
    @Deprecated
    public void add(Dossier dossier) {
        replay.add(new Region(Dossiers.stateOf(dossier), List.of(), settings));
    }

    /** Those that the history has something to say on. */
    public List<Metric> metrics() {
        return replay.metrics();
    }

    /** Whether the history has the series with this {@link #seriesKey}. */
    public boolean has(String series) {
        return replay.has(series);
    }

    /** How many outbreaks are left out of the metrics, since the detector has judged none of their weeks. */
    public int outbreaksNotScored() {
        return replay.outbreaksNotScored();
    }
}
