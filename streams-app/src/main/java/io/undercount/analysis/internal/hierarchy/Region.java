package io.undercount.analysis.internal.hierarchy;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.avro.Measure;
import io.undercount.settings.Settings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One region's series in one analysis, under all its names. Each is brought up to date when a job first asks for it. */
public final class Region {
    private final SubjectState state;
    private final List<SubjectState> places;
    private final Settings settings;
    private final Map<Measure, WeeklyFeed> weekly = new EnumMap<>(Measure.class);
    private @Nullable DailyFeed daily;

    /** {@code places} are those that it is merged of, with their daily reports; none if nothing is merged into it. */
    public Region(SubjectState state, List<SubjectState> places, Settings settings) {
        this.state = state;
        this.places = places;
        this.settings = settings;
    }

    public String name() {
        return state.subject().name();
    }

    /** With the reports of its other names. */
    public SubjectState state() {
        return state;
    }

    public List<SubjectState> places() {
        return places;
    }

    /** A job that asks for this must read {@link WeeklyFeed#inputs}. */
    public WeeklyFeed weekly(Measure measure) {
        return weekly.computeIfAbsent(measure, unused -> new WeeklyFeed(state, measure, settings));
    }

    /** A job that asks for this must read {@link DailyFeed#INPUTS}. */
    public DailyFeed daily() {
        daily = daily == null ? new DailyFeed(state, places) : daily;
        return daily;
    }
}
