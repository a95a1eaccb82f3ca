package io.undercount.analysis.internal.methods.silence;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.SeriesHeartbeat;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import io.undercount.avro.Severity;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/** Raises {@code SILENT_FEED}. Series that stop together share one alert. */
public final class SilentSeries {
    /** The region of an alert about many. */
    public static final String MANY_REGIONS = "*";

    private static final SettingGroup GROUP = new SettingGroup();
    private static final Setting<Integer> WEEKLY_DAYS = GROUP.add(Setting.integer(
            "silence.weekly-days",
            17,
            7,
            100_000,
            "A weekly series is silent after more than this many days without a new week."));
    private static final Setting<Integer> DAILY_DAYS =
            GROUP.add(Setting.integer("silence.daily-days", 7, 1, 100_000, "The same for a daily series."));
    private static final Setting<Integer> MOST_ALERTS = GROUP.add(Setting.integer(
            "silence.most-alerts", 10, 1, 1_000_000, "If more series than this stop together, they share one alert."));

    /** A series that reports seldom may be silent for this many of its usual gaps. */
    private static final double USUAL_GAPS = 2.5;

    private final Feed feed;
    private final long today;
    private final Settings settings;
    private final List<SeriesHeartbeat> all = new ArrayList<>();

    public SilentSeries(SubjectState state, Settings settings) {
        feed = Feed.named(state.subject().name()).orElseThrow();
        today = state.today().toEpochDay();
        this.settings = settings;
        state.contributions().under("").forEach((name, value) -> all.add(SeriesHeartbeat.of(name, value)));
        all.sort(Comparator.comparingInt(SeriesHeartbeat::lastDay));
    }

    public static List<Setting<?>> settings() {
        return GROUP.all();
    }

    public void addAlerts(Findings findings) {
        int allowance = settings.get(feed == Feed.SARI ? WEEKLY_DAYS : DAILY_DAYS);
        int historicalDays = new Timeliness(settings).historicalDays();
        Deque<List<SeriesHeartbeat>> groups = new ArrayDeque<>();
        for (SeriesHeartbeat series : all) {
            if (isSilent(series, Math.max(allowance, USUAL_GAPS * series.cadence()), historicalDays)) {
                if (groups.isEmpty()
                        || series.lastDay() - groups.getLast().get(0).lastDay() > allowance) {
                    groups.add(new ArrayList<>());
                }
                groups.getLast().add(series);
            }
        }
        for (List<SeriesHeartbeat> group : groups) {
            long alive = all.stream()
                    .filter(series -> series.lastDay() >= group.get(0).lastDay())
                    .count();
            boolean shared = group.size() > settings.get(MOST_ALERTS) || 2L * group.size() > alive;
            for (List<SeriesHeartbeat> silent :
                    shared ? List.of(group) : group.stream().map(List::of).toList()) {
                findings.add(
                        Catalogue.ALERTS,
                        alert(silent, alive, today - silent.get(0).lastDay() > historicalDays + allowance));
            }
        }
    }

    /** Silent by the clock, or left behind by the rest of its feed, as a renamed region is in a file of both names. */
    private boolean isSilent(SeriesHeartbeat series, double allowance, int historicalDays) {
        Long news = series.newsDay();
        long delay =
                news == null || news - series.lastDay() > historicalDays ? 0 : Math.max(0, news - series.lastDay());
        int behind = all.get(all.size() - 1).lastDay() - series.lastDay();
        return (news != null && today - news > allowance) || behind > allowance + delay;
    }

    private Alert alert(List<SeriesHeartbeat> silent, long alive, boolean historical) {
        SeriesHeartbeat first = silent.get(0);
        boolean oneRegion = silent.stream().allMatch(series -> series.region().equals(first.region()));
        Measure measure = silent.size() == 1 ? first.measure() : null;
        String last = period(silent.get(silent.size() - 1), 0);
        Message summary = oneRegion
                ? Code.SERIES_SILENT.with(first.region(), feed, measure == null ? "counts" : measure, last)
                : Code.FEED_SILENT.with(silent.size(), feed, alive, last);
        String start = period(first, 1);
        return new AlertDraft(
                        AlertRule.SILENT_FEED,
                        oneRegion ? first.region() : MANY_REGIONS,
                        measure == null ? "feed-" + feed : measure,
                        start)
                .until(start, true)
                .evidence("series", silent.size())
                .build(oneRegion ? Severity.WARNING : Severity.CRITICAL, historical, summary);
    }

    /** So many periods after a series' last. Its last day shows its calendar, since ISO weeks end on Sunday. */
    private String period(SeriesHeartbeat series, int later) {
        LocalDate date = LocalDate.ofEpochDay(series.lastDay());
        WeekCalendar calendar = date.getDayOfWeek() == DayOfWeek.SUNDAY ? WeekCalendar.ISO : WeekCalendar.EPI;
        return feed == Feed.SARI
                ? calendar.weekOf(date.plusWeeks(later)).toString()
                : date.plusDays(later).toString();
    }
}
