package io.undercount.analysis.internal.methods.quality;

import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.hierarchy.ContributionNames;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.hierarchy.WeeklyFeed;
import io.undercount.analysis.internal.series.DailyStatement;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeekBlocks;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import io.undercount.avro.Severity;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Points out reports that lie decades from the rest of their series, as one with a mistyped year does. */
public record StrayDateMethod(Hierarchy hierarchy) implements Method {
    private static final int LEAST_YEARS = 20;

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION
                ? List.of(weekly(Measure.cases), weekly(Measure.deaths), daily(Feed.CASES), daily(Feed.HCW))
                : List.of();
    }

    private Job weekly(Measure measure) {
        String name = Feed.SARI + "-" + measure;
        return new Job("dates-" + name, WeeklyFeed.ownInputs(measure), (state, findings) -> {
            WeekBlocks weeks = hierarchy.region(state).weekly(measure).reported();
            int[] years = weeks.yearsWith(Fields.TOTAL);
            boolean hasGap = IntStream.range(1, years.length).anyMatch(i -> years[i] - years[i - 1] >= LEAST_YEARS);
            if (state.checkpoints().in("dates", name).holdFor(String.valueOf(hasGap)) && !hasGap) {
                findings.setPartial();
            } else if (hasGap) {
                // One that was withdrawn with an empty count is left out.
                addAlerts(
                        state.subject().name(),
                        Feed.SARI,
                        name,
                        IntStream.of(years)
                                .flatMap(year -> weeks.block(year)
                                        .numbers()
                                        .filter(week ->
                                                !Double.isNaN(weeks.block(year).get(week, WeekBlock.TOTAL)))
                                        .map(week -> Weeks.label(year, week)))
                                .boxed()
                                .toList(),
                        findings);
            }
        });
    }

    private Job daily(Feed feed) {
        return new Job("dates-" + feed, List.of(Keys.prefix(feed), ContributionNames.ALIAS), (state, findings) -> {
            List<Integer> days = hierarchy.region(state).state().chunks().under(Keys.prefix(feed)).entrySet().stream()
                    .flatMap(chunk ->
                            ReportValues.of(state.subject(), chunk.getKey())
                                    .standing(chunk.getValue())
                                    .entrySet()
                                    .stream())
                    .filter(day -> day.getValue().containsKey(DailyStatement.CASES))
                    .map(Map.Entry::getKey)
                    .sorted()
                    .toList();
            addAlerts(state.subject().name(), feed, feed.toString(), days, findings);
        });
    }

    private static void addAlerts(String region, Feed feed, String name, List<Integer> periods, Findings findings) {
        for (int i = 1; i < periods.size(); i++) {
            int years = year(feed, periods.get(i)) - year(feed, periods.get(i - 1));
            if (years >= LEAST_YEARS) {
                String stray = label(feed, periods.get(2 * i <= periods.size() ? i - 1 : i));
                Message summary = Code.STRAY_DATE.with(region, name, stray, years);
                findings.add(
                        Catalogue.ALERTS,
                        new AlertDraft(AlertRule.DATA_QUALITY, region, "dates-" + name, stray)
                                .until(stray, true)
                                .evidence("years", years)
                                .build(Severity.INFO, false, summary));
            }
        }
    }

    private static int year(Feed feed, int period) {
        return feed == Feed.SARI
                ? Weeks.yearOf(period)
                : LocalDate.ofEpochDay(period).getYear();
    }

    private static String label(Feed feed, int period) {
        return (feed == Feed.SARI ? Weeks.of(period) : LocalDate.ofEpochDay(period)).toString();
    }
}
