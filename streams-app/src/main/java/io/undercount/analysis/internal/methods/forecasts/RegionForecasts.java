package io.undercount.analysis.internal.methods.forecasts;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.internal.outlook.WeeklyTable;
import io.undercount.avro.Forecast;
import io.undercount.avro.Measure;
import io.undercount.epi.forecast.internal.Distribution;
import io.undercount.epi.forecast.internal.Forecaster;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A region's forecasts of one measure, made to agree with each other. */
final class RegionForecasts {
    /** Added to medians that are compared, since those of small counts do not add up. */
    private static final double SMALL = 10;

    private final String region;
    private final Measure measure;

    /** By pathogen, and then by age group. All causes and all ages come first. */
    private final SortedMap<String, SortedMap<String, SeriesForecast>> all = new TreeMap<>();

    RegionForecasts(SubjectState outlook, Measure measure) {
        this.measure = measure;
        region = outlook.subject().name();
        Map<String, Forecaster> learnt = new HashMap<>();
        outlook.contributions()
                .under(OutlookInput.learnt(measure))
                .forEach((name, bytes) -> learnt.put(Keys.parts(name).get(3), Siblings.forecaster(bytes)));
        // Rows made before the siblings have answered would only be sent twice.
        if (!learnt.isEmpty()) {
            OutlookInput.tables(outlook, measure)
                    .forEach((ageGroup, table) -> table.pathogens()
                            .forEach(pathogen -> ForecastInput.of(table, pathogen)
                                    .ifPresent(input -> all.computeIfAbsent(pathogen, unused -> new TreeMap<>())
                                            .put(
                                                    ageGroup,
                                                    new SeriesForecast(
                                                            input, learnt.getOrDefault(pathogen, Forecaster.ALONE))))));
        }
        all.values().forEach(RegionForecasts::addUpAges);
        all.forEach((pathogen, byAge) -> byAge.forEach((ageGroup, part) -> Stream.of(
                        byAge.get(OutlookInput.ALL_AGES),
                        all.getOrDefault(WeeklyTable.ALL_CAUSES, byAge).get(ageGroup))
                .filter(whole -> whole != null && !whole.equals(part))
                .forEach(part::keepWithin)));
    }

    /** The total and its groups meet half way, so that the groups' medians stay the share of it that they are now. */
    private static void addUpAges(SortedMap<String, SeriesForecast> byAge) {
        SeriesForecast total = byAge.get(OutlookInput.ALL_AGES);
        List<SeriesForecast> groups = byAge.values().stream()
                .filter(group -> total != null
                        && !group.equals(total)
                        && group.input.known().last() == total.input.known().last()
                        && group.at(1).isPresent())
                .toList();
        if (total == null || groups.size() < 2 || total.at(1).isEmpty()) {
            return;
        }
        double share = (SMALL + medians(groups, SeriesForecast.FIRST, 0))
                / (SMALL + medians(List.of(total), SeriesForecast.FIRST, 0));
        for (int horizon = 1; horizon <= SeriesForecast.LAST; horizon++) {
            double gap = (SMALL + medians(groups, horizon, horizon) / share)
                    / (SMALL + medians(List.of(total), horizon, horizon));
            total.scale(horizon, Math.sqrt(gap));
            for (SeriesForecast group : groups) {
                group.scale(horizon, 1 / Math.sqrt(gap));
            }
        }
    }

    private static double medians(List<SeriesForecast> series, int from, int to) {
        return series.stream()
                .flatMap(one -> IntStream.rangeClosed(from, to).boxed().flatMap(horizon -> one.at(horizon).stream()))
                .mapToDouble(Distribution::median)
                .sum();
    }

    List<Forecast> rows() {
        List<Forecast> rows = new ArrayList<>();
        all.forEach((pathogen, byAge) -> byAge.forEach((ageGroup, series) -> {
            for (int horizon = SeriesForecast.FIRST; horizon <= SeriesForecast.LAST; horizon++) {
                Forecast row = series.row(horizon);
                row.setRegion(region);
                row.setMeasure(measure);
                row.setAgeGroup(ageGroup.isEmpty() ? null : ageGroup);
                row.setPathogen(pathogen.isEmpty() ? null : pathogen);
                rows.add(row);
            }
        }));
        return rows;
    }
}
