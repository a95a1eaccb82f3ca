package io.undercount.analysis.internal.methods.undercounts;

import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.internal.series.SignalSample;
import io.undercount.analysis.internal.series.SignalValue;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.avro.Signal;
import io.undercount.epi.infections.internal.InfectionCurve;
import io.undercount.epi.infections.internal.InfectionEvidence;
import io.undercount.epi.infections.internal.Measurement;
import io.undercount.epi.infections.internal.Measurement.Source;
import io.undercount.epi.infections.internal.Timeline;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import io.undercount.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One region's infections by week, from whatever it has. */
final class RegionInfections {
    /** A feed starts with its epidemic if its first week has less than this share of its usual count. */
    private static final double QUIET_START = 0.1;

    /** A first count that is this many times the greatest of the next two weeks holds all earlier days. */
    private static final double BACKLOG = 3;

    /** Wastewater tells the share's changes up to so many days from its first sample and its last. */
    private static final int WASTEWATER_REACH = 14;

    private final DailyInput daily;
    private final List<Breakdown> weeklyDeaths;
    private final Days reported;
    private final double population;
    private final InfectionEvidence evidence;
    private final Set<Note> notes = EnumSet.noneOf(Note.class);

    /** The weekly deaths are those of the watched pathogen, and may be none. */
    RegionInfections(String region, DailyInput daily, List<Breakdown> weeklyDeaths, Settings settings) {
        this.daily = daily;
        this.weeklyDeaths = weeklyDeaths;
        int delay = AscertainmentParameters.daysToCase(settings, daily.basis());
        reported = new Days(daily.cases().first() - delay, daily.cases().values());
        population = Stream.of(
                        DoubleStream.of(daily.population()),
                        weeklyDeaths.stream()
                                .filter(week -> !week.has(Note.NO_POPULATION))
                                .mapToDouble(week -> week.get(Part.POPULATION)),
                        daily.samples().stream()
                                .mapToDouble(sample -> (double) sample.value().population()))
                .flatMapToDouble(people -> people.filter(count -> count > 0).max().stream())
                .findFirst()
                .orElse(Double.NaN);
        Estimate fatality = AscertainmentParameters.fatality(settings, region).orElse(null);
        List<Measurement> measurements = new ArrayList<>();
        if (fatality != null || !daily.samples().isEmpty()) {
            addDeaths(
                    AscertainmentParameters.delayToDeath(settings, region, daily.basis())
                            .longerBy(delay)
                            .inAWeek(),
                    measurements);
            double[] positivity =
                    daily.samples().isEmpty() ? new double[0] : AscertainmentParameters.positivity(settings);
            daily.samples().forEach(sample -> add(sample, positivity, measurements));
        }
        double[] curve = daily.hasCases()
                ? daily.cases().values()
                : weeklyDeaths.stream().mapToDouble(Breakdown::estimated).toArray();
        evidence = new InfectionEvidence(
                new Days(reported.first(), daily.complete(daily.cases()).values()),
                measurements,
                fatality,
                startsWithTheEpidemic(Samples.known(curve)));
    }

    private static boolean startsWithTheEpidemic(double[] counts) {
        return counts.length > 14
                && (Samples.mean(Arrays.copyOf(counts, 7)) < QUIET_START * Samples.mean(counts)
                        || counts[0]
                                > BACKLOG * Arrays.stream(counts, 1, 15).max().orElseThrow());
    }

    /** The daily deaths by week, with those that the weekly series shows to be missed. Without daily deaths, the weekly ones alone. */
    private void addDeaths(double[] delays, List<Measurement> measurements) {
        Days deaths = daily.complete(daily.comparableDeaths());
        if (deaths.values().length == 0) {
            weeklyDeaths.stream()
                    .filter(week -> !week.has(Note.LOWER_BOUND) && week.to() - week.from() == 6)
                    .forEach(week ->
                            measurements.add(new Measurement(Source.DEATHS, week.to(), week.estimated(), 0, delays)));
        } else {
            Timeline weeks = new Timeline(deaths.first(), deaths.last());
            double[] missed = new double[weeks.weeks()];
            for (Breakdown each : weeklyDeaths) {
                for (int day = Math.max(each.from(), deaths.first());
                        day <= Math.min(each.to(), deaths.last());
                        day++) {
                    missed[weeks.weekOf(day)] +=
                            each.shareWithin(day, day) * (each.get(Part.UNTESTED) + each.get(Part.UNCONFIRMED));
                }
            }
            for (int week = 0; week < weeks.weeks(); week++) {
                double[] known = weeks.known(deaths, week);
                if (known.length == 7) {
                    measurements.add(new Measurement(
                            Source.DEATHS, weeks.to(week), Samples.sum(known) + missed[week], 0, delays));
                }
            }
        }
    }

    private void add(SignalSample sample, double[] positivity, List<Measurement> measurements) {
        SignalValue value = sample.value();
        double people = value.population() > 0 ? value.population() : population;
        if (sample.signal() == Signal.wastewater) {
            measurements.add(
                    new Measurement(Source.WASTEWATER, sample.day(), value.level(), value.error(), positivity));
        } else if (Double.isNaN(people)) {
            notes.add(Note.NEEDS_POPULATION);
        } else {
            Source source = sample.signal() == Signal.prevalence ? Source.PREVALENCE : Source.SEROPREVALENCE;
            measurements.add(new Measurement(source, sample.day(), people * value.level(), value.error(), positivity));
        }
    }

    List<Breakdown> weeks() {
        Optional<Timeline> timeline = evidence.timeline();
        boolean level = evidence.givesLevel();
        if (timeline.isEmpty() || (!level && !daily.hasCases())) {
            // A lone row says why there are no others.
            return daily.samples().stream()
                    .map(SignalSample::day)
                    .max(Comparator.naturalOrder())
                    .map(day -> noted(Breakdown.ofPlace(day, day, 0, population)
                            .note(Note.NOT_ESTIMATED)
                            .note(Note.NEEDS_CURVE)))
                    .stream()
                    .toList();
        }
        boolean fitted = level || evidence.has(Source.WASTEWATER);
        noteSources(level, fitted);
        InfectionCurve curve = fitted ? new InfectionCurve(evidence, timeline.get()) : null;
        return IntStream.range(0, timeline.get().weeks())
                .filter(week -> (curve != null && level)
                        ? curve.isInformed(week)
                        : timeline.get().known(reported, week).length > 0)
                .mapToObj(week -> week(timeline.get(), week, curve))
                .toList();
    }

    private void noteSources(boolean level, boolean fitted) {
        notes.add(level ? Note.ESTIMATED : Note.NOT_ESTIMATED);
        Map.of(
                        Note.DEATHS, fitted && evidence.has(Source.DEATHS),
                        Note.EXCESS_DEATHS,
                                fitted && weeklyDeaths.stream().anyMatch(week -> week.get(Part.UNCONFIRMED) > 0),
                        Note.PREVALENCE, evidence.has(Source.PREVALENCE),
                        Note.SEROPREVALENCE, level && evidence.has(Source.SEROPREVALENCE),
                        Note.WASTEWATER, evidence.has(Source.WASTEWATER),
                        Note.COVERAGE, fitted && Samples.known(daily.shares().values()).length > 0,
                        Note.OWN_SIGNALS, daily.summed(),
                        Note.NEEDS_LEVEL, !level,
                        Note.NEEDS_SURVEY, level && !evidence.hasSurveyed())
                .forEach((note, holds) -> {
                    if (holds) {
                        notes.add(note);
                    }
                });
    }

    private Breakdown noted(Breakdown breakdown) {
        notes.forEach(breakdown::note);
        return breakdown;
    }

    private Breakdown week(Timeline timeline, int week, @Nullable InfectionCurve curve) {
        double[] known = timeline.known(reported, week);
        double complete = Samples.sum(timeline.known(evidence.cases(), week));
        Breakdown breakdown = noted(
                        Breakdown.ofPlace(timeline.from(week), timeline.to(week), Samples.sum(known), population))
                .note(Note.LACKS_CASES, known.length < timeline.days(week));
        if (curve == null) {
            return breakdown;
        }
        if (!evidence.givesLevel()) {
            return breakdown.set(Part.AT_FIRST_SHARE, isSampled(timeline, week) ? complete / curve.share(week) : 0);
        }
        InfectionCurve.Missed missed = curve.missed(week);
        return breakdown
                .add(
                        Part.UNREPORTED,
                        Math.max(0, complete - Samples.sum(known))
                                + missed.count().value())
                .addError(new ErrorBudget()
                        .add(ErrorSource.LEVEL, missed.count(), Math.sqrt(missed.lasting()))
                        .add(ErrorSource.SHARE, missed.count(), Math.sqrt(1 - missed.lasting())))
                .note(Note.CAPPED, missed.capped() && complete > 0)
                .note(Note.DISPUTED, missed.disputed());
    }

    private boolean isSampled(Timeline timeline, int week) {
        IntSummaryStatistics days =
                daily.samples().stream().mapToInt(SignalSample::day).summaryStatistics();
        return timeline.to(week) >= days.getMin() - WASTEWATER_REACH && timeline.from(week) <= days.getMax();
    }
}
