package io.undercount.analysis.internal;

import io.undercount.analysis.ascertainment.internal.AscertainmentSettings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.analysis.sari.SariSettings;
import io.undercount.analysis.sentinel.SentinelSettings;
import io.undercount.analysis.silence.Silence;
import io.undercount.avro.Alert;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one list of methods. */
public final class Methods {
    private static final List<Entry> ALL = List.of(
            new Entry(List.of(), (settings, aliases) -> new DailyMethod(aliases)),
            new Entry(SariSettings.all(), WeeklyMethod::new),
            new Entry(AscertainmentSettings.all(), (settings, aliases) -> new AscertainmentMethod(settings)),
            new Entry(SentinelSettings.all(), (settings, aliases) -> new SentinelMethod(settings)),
            new Entry(Silence.settings(), (settings, aliases) -> new SilenceMethod(settings)),
            new Entry(ModelAnalysis.settings(), ModelMethod::new),
            new Entry(List.of(), (settings, aliases) -> new StrayDateMethod()),
            new Entry(List.of(), (settings, aliases) -> new AliasClashMethod(aliases)));

    private final Aliases aliases;
    private final Timeliness timeliness;
    private final KnownRegions knownRegions;
    private final List<Method> methods;

    private record Entry(List<Setting<?>> settings, BiFunction<Settings, Aliases, Method> create) {}

    public Methods(Settings settings) {
        aliases = new Aliases(settings);
        timeliness = new Timeliness(settings);
        knownRegions = new KnownRegions(settings);
        methods = ALL.stream()
                .map(entry -> entry.create().apply(settings, aliases))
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
    public List<Job> jobs(Subject subject) {
        return isAlias(subject)
                ? List.of(
                        new Job("alias", series -> true, (data, findings) -> aliases.passOn(data.dossier(), findings)))
                : methods.stream()
                        .flatMap(method -> method.jobs(subject).stream())
                        .toList();
    }

    /** The dossier must hold the chunks that the jobs to be run read. */
    public SubjectData data(Dossier dossier, LocalDate today) {
        return new SubjectData(withAliases(dossier), dossier, today);
    }

    public Dossier withAliases(Dossier dossier) {
        return isAlias(dossier.subject()) ? dossier : new MergedRegions(aliases).joined(dossier);
    }

    public boolean isAlias(Subject subject) {
        return subject.kind() == Subject.Kind.REGION && aliases.isAlias(subject);
    }

    /** What to tell of each alias or merge that loses counts. */
    public List<String> aliasClashes(Dossier dossier) {
        return new AliasClashMethod(aliases)
                .alerts(dossier).stream().map(Alert::getSummary).toList();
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

    public String fingerprint() {
        return methods.stream().map(Method::fingerprint).collect(Collectors.joining());
    }
}
