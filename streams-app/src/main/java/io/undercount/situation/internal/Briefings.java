package io.undercount.situation.internal;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.avro.Alert;
import io.undercount.avro.Measure;
import io.undercount.geography.internal.Gazetteer;
import io.undercount.geography.internal.Geography;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.Settings;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes briefings from results. */
public record Briefings(Settings settings, Geography geography, Statuses statuses) {
    private static final int MAX_PATHOGENS = 4;

    /** The regions in some selection. It may have no counts. */
    public record Survey(Request request, Selection selection, Situation situation) {}

    public Survey survey(Request request) {
        return survey(request, statuses::all);
    }

    /** Of some regions alone. */
    public Survey survey(Request request, List<String> regions) {
        return survey(
                request,
                selection -> regions.stream()
                        .map(region -> RegionStatus.of(statuses.results(), region, selection))
                        .toList());
    }

    private Survey survey(Request request, Function<Selection, List<RegionStatus>> statusesOf) {
        Selection selection = request.of(requireNonNullElse(request.measure(), Measure.cases));
        List<RegionStatus> regions = statusesOf.apply(selection);
        if (request.measure() == null && Situation.usualMeasure(regions) != selection.measure()) {
            selection = request.of(Measure.deaths);
            regions = statusesOf.apply(selection);
        }
        Gazetteer gazetteer = geography.of(statuses.results().regions());
        return new Survey(request, selection, new Situation(regions, same -> gazetteer));
    }

    /** Of a week that the survey has counts for. {@code before} gives the alerts that were active a week earlier, if that is known. */
    public Briefing of(
            Survey survey, EpiWeek week, List<Alert> allAlerts, Function<Frame, Optional<List<Alert>>> before) {
        Situation situation = survey.situation();
        Selection selection = survey.selection();
        Frame frame = frameOf(survey, week);
        Total total = situation.total().orElseThrow().upTo(week);
        List<Alert> active = allAlerts.stream().filter(AlertOrder::isActive).toList();
        AlertOrder order = new AlertOrder(active);
        List<Alert> alerts = order.sorted(covered(survey.request(), active));
        Map<String, List<Alert>> byRegion = alerts.stream().collect(Collectors.groupingBy(Alert::getRegion));
        Map<String, Missed> missed = missedOfWhole(survey, total, frame);
        String lead = missed.keySet().iterator().next();
        List<Standing> regions = situation.regions().parallelStream()
                .map(region -> new Standing(
                        region,
                        region.curve().upTo(week),
                        week,
                        region.weekly() == total.weekly()
                                ? statuses.missed(region.region(), selection, lead, frame)
                                : Missed.NONE,
                        byRegion.getOrDefault(region.region(), List.of()),
                        !selection.pathogen().isEmpty()))
                .sorted(Standing.BY_URGENCY)
                .toList();
        return new Briefing(
                selection,
                situation,
                frame,
                total,
                missed,
                pathogensOf(survey, total),
                regions,
                alerts,
                order,
                active.size() - alerts.size(),
                before.apply(frame)
                        .map(earlier -> AlertChanges.between(covered(survey.request(), earlier), alerts))
                        .orElse(null));
    }

    /** The season is that of all causes, so that a pathogen has the same figure whether or not it is chosen. */
    private Frame frameOf(Survey survey, EpiWeek week) {
        Selection all =
                new Selection(survey.selection().measure(), survey.selection().ageGroup(), "");
        Situation situation = survey.situation();
        return Frame.of(
                all.equals(survey.selection())
                        ? situation
                        : new Situation(
                                statuses.of(
                                        situation.regions().stream()
                                                .map(RegionStatus::region)
                                                .toList(),
                                        all),
                                same -> situation.gazetteer()),
                week);
    }

    public List<Alert> covered(Request request, List<Alert> alerts) {
        return alerts.stream().filter(alert -> request.covers(alert, watched())).toList();
    }

    private String watched() {
        return settings.get(SeriesSettings.PATHOGEN);
    }

    private Map<String, RegionStatus> pathogensOf(Survey survey, Total total) {
        Map<String, RegionStatus> pathogens = new TreeMap<>();
        survey.situation().regions().stream()
                .filter(region -> total.added() == 0
                        && region.region().equals(total.region())
                        && survey.selection().pathogen().isEmpty())
                .flatMap(whole -> whole.choices().pathogens().stream())
                .forEach(name -> pathogens.put(
                        name,
                        RegionStatus.of(
                                statuses.results(),
                                total.region(),
                                new Selection(
                                        survey.selection().measure(),
                                        survey.selection().ageGroup(),
                                        name))));
        return pathogens;
    }

    /** The kinds of count that some regions have, of which an undercount can be told. */
    List<String> kindsOf(Selection selection, List<RegionStatus> regions, boolean weekly) {
        if (!weekly || !selection.pathogen().isEmpty()) {
            return List.of(weekly ? selection.pathogen() : Missed.INFECTIONS);
        }
        Stream<String> pathogens = regions.stream()
                .flatMap(region -> region.choices().pathogens().stream())
                .distinct()
                .sorted(Comparator.comparing((String name) -> !name.equals(watched()))
                        .thenComparing(name -> name));
        return Stream.of(
                        pathogens.limit(MAX_PATHOGENS),
                        Stream.of(Missed.ALL_CAUSES),
                        Stream.of(Missed.INFECTIONS).filter(same -> selection.equals(Selection.of(Measure.cases))))
                .flatMap(kinds -> kinds)
                .toList();
    }

    private Map<String, Missed> missedOfWhole(Survey survey, Total total, Frame frame) {
        Situation situation = survey.situation();
        List<RegionStatus> counted = situation.regions().stream()
                .filter(region -> !region.curve().isEmpty() && region.weekly() == total.weekly())
                .toList();
        Set<String> parents = counted.stream().map(situation::parentOf).collect(Collectors.toSet());
        // A region that lacks this week still has its season. Only a parent that has stopped gives way to its children.
        Set<String> added = counted.stream()
                .filter(region ->
                        !parents.contains(region.region()) || !Situation.isBehind(region.curve(), frame.week()))
                .map(RegionStatus::region)
                .collect(Collectors.toSet());
        List<RegionStatus> parts = situation.regions().stream()
                .filter(region -> total.added() == 0
                        ? region.region().equals(total.region())
                        : added.contains(region.region()) && !added.contains(situation.parentOf(region)))
                .toList();
        Map<String, Missed> all = new LinkedHashMap<>();
        for (String kind : kindsOf(survey.selection(), parts, total.weekly())) {
            all.put(
                    kind,
                    parts.parallelStream()
                            .map(region -> statuses.missed(region.region(), survey.selection(), kind, frame))
                            .toList()
                            .stream()
                            .reduce(Missed.NONE, Missed::plus));
        }
        // Infections are far more than patients, and of another feed, so they lead only where there is no weekly one.
        return all.entrySet().stream()
                .sorted(Comparator.comparing((Map.Entry<String, Missed> kind) ->
                                kind.getKey().equals(Missed.INFECTIONS))
                        .thenComparing(kind -> -kind.getValue().size()))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, Map.Entry::getValue, (one, other) -> one, LinkedHashMap::new));
    }
}
