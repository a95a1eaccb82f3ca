package io.undercount.analysis.internal;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.engine.Job;
import io.undercount.analysis.internal.engine.Method;
import io.undercount.analysis.internal.engine.Runner;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.Aliases;
import io.undercount.analysis.internal.hierarchy.DailyJobs;
import io.undercount.analysis.internal.hierarchy.Hierarchy;
import io.undercount.analysis.internal.hierarchy.KnownRegions;
import io.undercount.analysis.internal.methods.ascertainment.AscertainmentMethod;
import io.undercount.analysis.internal.methods.forecasts.ForecastMethod;
import io.undercount.analysis.internal.methods.model.ModelMethod;
import io.undercount.analysis.internal.methods.quality.AliasClashMethod;
import io.undercount.analysis.internal.methods.quality.DailyReportingMethod;
import io.undercount.analysis.internal.methods.quality.StrayDateMethod;
import io.undercount.analysis.internal.methods.sari.SariMethod;
import io.undercount.analysis.internal.methods.sari.SariParameters;
import io.undercount.analysis.internal.methods.seasons.SeasonMethod;
import io.undercount.analysis.internal.methods.sentinel.SentinelMethod;
import io.undercount.analysis.internal.methods.sentinel.SentinelParameters;
import io.undercount.analysis.internal.methods.silence.SilenceMethod;
import io.undercount.analysis.internal.methods.silence.SilentSeries;
import io.undercount.analysis.internal.methods.undercounts.UndercountMethod;
import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.avro.Alert;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one list of methods. */
public final class Methods {
    private static final List<Entry> ALL = List.of(
            new Entry(List.of(), (settings, hierarchy) -> new DailyJobs(hierarchy)),
            new Entry(SariParameters.all(), SariMethod::new),
            new Entry(AscertainmentParameters.all(), AscertainmentMethod::new),
            new Entry(SentinelParameters.all(), SentinelMethod::new),
            new Entry(SilentSeries.settings(), (settings, hierarchy) -> new SilenceMethod(settings)),
            new Entry(ModelAnalysis.settings(), ModelMethod::new),
            new Entry(List.of(), UndercountMethod::new),
            new Entry(List.of(), (settings, hierarchy) -> new SeasonMethod(settings)),
            new Entry(List.of(), (settings, hierarchy) -> new ForecastMethod()),
            new Entry(List.of(), DailyReportingMethod::new),
            new Entry(List.of(), (settings, hierarchy) -> new StrayDateMethod(hierarchy)),
            new Entry(List.of(), (settings, hierarchy) -> new AliasClashMethod(hierarchy.aliases())));

    private final Hierarchy hierarchy;
    private final Aliases aliases;
    private final Timeliness timeliness;
    private final KnownRegions knownRegions;
    private final List<Method> methods;

    private record Entry(List<Setting<?>> settings, BiFunction<Settings, Hierarchy, Method> create) {}

    public Methods(Settings settings) {
        hierarchy = new Hierarchy(settings);
        aliases = hierarchy.aliases();
        timeliness = new Timeliness(settings);
        knownRegions = new KnownRegions(settings);
        methods = ALL.stream()
                .map(entry -> entry.create().apply(settings, hierarchy))
                .toList();
    }

    public static List<Setting<?>> settings() {
        return Stream.concat(
                        ALL.stream().flatMap(entry -> entry.settings().stream()),
                        Stream.<Setting<?>>of(
                                Timeliness.HISTORICAL_DAYS, Aliases.ALIAS, Aliases.MERGE, KnownRegions.KNOWN))
                .toList();
    }

    /** An alias has no results of its own, and only passes its reports on. */
    private List<Job> jobs(Subject subject) {
        return isAlias(subject)
                ? List.of(new Job("alias", Job.EVERYTHING, aliases::passOn))
                : methods.stream()
                        .flatMap(method -> method.jobs(subject).stream())
                        .toList();
    }

    public Runner runner() {
        return new Runner(this::jobs);
    }

    public Hierarchy hierarchy() {
        return hierarchy;
    }

    public boolean isAlias(Subject subject) {
        return subject.kind() == Subject.Kind.REGION && aliases.isAlias(subject);
    }

    /** What to tell of each alias or merge that loses counts. */
    public List<String> aliasClashes(SubjectState state) {
        return new AliasClashMethod(aliases)
                .alerts(state).stream().map(Alert::getSummary).toList();
    }

    public KnownRegions knownRegions() {
        return knownRegions;
    }

    /** The region whose results hold the counts of a name. */
    public String regionOf(String name) {
        return aliases.region(name).name();
    }

    /** The other places whose counts are added to those of a name. */
    public List<String> mergedInto(String name) {
        return aliases.mergedInto(aliases.placeOf(name));
    }

    /** The region that a name stands for, and then all its aliases. */
    public List<String> namesOf(String name) {
        return aliases.namesOf(name);
    }

    public Timeliness timeliness() {
        return timeliness;
    }

    /** Their texts as they were read, by their names. */
    public Map<String, String> scenarios() {
        return methods.stream()
                .filter(ModelMethod.class::isInstance)
                .map(ModelMethod.class::cast)
                .findFirst()
                .orElseThrow()
                .scenarios();
    }

    public String fingerprint() {
        return methods.stream().map(Method::fingerprint).collect(Collectors.joining());
    }
}
