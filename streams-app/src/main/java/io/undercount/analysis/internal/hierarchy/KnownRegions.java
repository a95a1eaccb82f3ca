package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Names;
import io.undercount.avro.Rejected;
import io.undercount.avro.TravelReport;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The regions that each feed is held to, so that a misspelt one is rejected. */
public final class KnownRegions {
    public static final Setting<String> KNOWN = Setting.text(
                    "region.known",
                    "",
                    "The only regions that reports may name, separated by semicolons; * stands for any text. region.known.<feed> holds one feed.")
            .in(Setting.Scope.PER_REGION);

    private final Map<Feed, Set<String>> names = new EnumMap<>(Feed.class);
    private final Map<Feed, List<String>> patterns = new EnumMap<>(Feed.class);
    private final Aliases aliases;

    public KnownRegions(Settings settings) {
        aliases = new Aliases(settings);
        settings.family(KNOWN).keySet().stream()
                .filter(feed -> Feed.named(feed.toLowerCase(Locale.ROOT)).isEmpty())
                .findFirst()
                .ifPresent(feed -> {
                    throw new BadSettingException(
                            KNOWN.key() + "." + feed + ": there is no such feed; there are " + List.of(Feed.values()));
                });
        for (Feed feed : Feed.values()) {
            settings.find(KNOWN, feed.toString())
                    .filter(text -> !text.isBlank())
                    .ifPresent(text -> {
                        // A list in YAML comes with commas, which a name can hold too.
                        Stream<String> parts = text.contains(";")
                                ? Stream.of(text.split(";", -1))
                                : Stream.concat(Stream.of(text), Stream.of(text.split(",", -1)));
                        Set<String> all = parts.map(Names::of).collect(Collectors.toSet());
                        names.put(feed, all);
                        patterns.put(
                                feed,
                                all.stream().filter(name -> name.contains("*")).toList());
                    });
        }
    }

    /** Throws {@link BadReportException} if the report names a region that its feed is not held to. */
    public void check(Report report) {
        Feed feed = Catalogue.feedOf(report.topic());
        if (names.containsKey(feed)) {
            check(feed, Names.of(report.region()));
            if (report.value() instanceof TravelReport travel) {
                check(feed, Names.of(travel.getDestination()));
            }
        }
    }

    private void check(Feed feed, String region) {
        if (!isKnown(feed, region) && !isKnown(feed, aliases.region(region).name())) {
            throw new BadReportException("the region '" + region + "' is not in " + KNOWN.key());
        }
    }

    private boolean isKnown(Feed feed, String region) {
        return requireNonNull(names.get(feed)).contains(region)
                || requireNonNull(patterns.get(feed)).stream()
                        .anyMatch(pattern -> org.apache.commons.io.FilenameUtils.wildcardMatch(region, pattern));
    }

    /** Passes on a file's report as a reject if it breaks the rules at a time, or names another region. */
    public void sift(Report report, String file, Instant now, Consumer<Report> known, Consumer<Rejected> rejects) {
        sift(report, file, () -> ReportRules.check(report.value(), now), known, rejects);
    }

    /** For a report that has just passed the rules. */
    public void sift(Report report, String file, Consumer<Report> known, Consumer<Rejected> rejects) {
        sift(report, file, () -> {}, known, rejects);
    }

    private void sift(Report report, String file, Runnable rules, Consumer<Report> known, Consumer<Rejected> rejects) {
        try {
            rules.run();
            check(report);
        } catch (BadReportException e) {
            rejects.accept(Rejected.newBuilder()
                    .setPlace(file + ": " + placeOf(report))
                    .setReason(e.reason())
                    .build());
            return;
        }
        known.accept(report);
    }

    /** A week that does not exist cannot be described. */
    private static String placeOf(Report report) {
        try {
            return report.describe();
        } catch (IllegalArgumentException | DateTimeException e) {
            return report.key();
        }
    }
}
