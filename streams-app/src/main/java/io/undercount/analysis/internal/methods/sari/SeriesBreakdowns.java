package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.series.Interpolated;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.avro.Measure;
import io.undercount.avro.Outcome;
import io.undercount.epi.sari.Episode;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Passes a series' weeks to its region's totals. Of a sum of children it passes only the excess, since they pass the rest. */
record SeriesBreakdowns(SeriesAnalysis analysis, boolean summed, Checkpoints checkpoints, Settings settings) {
    static Outcome outcomeOf(Measure measure) {
        return measure == Measure.cases ? Outcome.patients : Outcome.deaths;
    }

    /** The blocks that hold the weeks from one on. */
    void send(int firstChanged, Findings findings) {
        WeeklySeries series = analysis.series;
        int first = firstAffected(Math.min(firstChanged, series.last()));
        int day = (int) series.lastDay(first).toEpochDay();
        Breakdowns kept = new Breakdowns();
        checkpoints
                .get(Breakdowns.blockOf(day))
                .ifPresent(in -> Breakdowns.fromBytes(in.bytes()).forEach((pathogen, week) -> {
                    if (week.to() < day) {
                        kept.add(pathogen, week);
                    }
                }));
        Map<Integer, Breakdowns> blocks =
                Breakdowns.joined(Stream.of(kept, from(first))).blocks();
        int last = Breakdowns.blockOf((int) series.lastDay(series.last()).toEpochDay());
        for (int block = Breakdowns.blockOf(day); block <= last; block++) {
            if (blocks.containsKey(block) || checkpoints.get(block).isPresent()) {
                byte[] bytes = blocks.getOrDefault(block, new Breakdowns()).toBytes();
                checkpoints.put(block, out -> out.bytes(bytes));
                findings.add(new Contribution(
                        TotalsInput.of(series.region()),
                        Keys.of(TotalsInput.OWN, outcomeOf(series.measure()), series.ageGroup(), block),
                        bytes));
            }
        }
    }

    /** A gap rests on the week after it, and an episode is shared out as a whole. */
    private int firstAffected(int changed) {
        int first = changed;
        while (first > Math.max(0, changed - Interpolated.LONGEST_GAP)
                && !analysis.series.completeness().hasCount(first - 1)) {
            first--;
        }
        for (Episode episode : analysis.seasons.episodes()) {
            first = episode.end() >= first ? Math.min(first, Math.max(0, episode.start())) : first;
        }
        return first;
    }

    private Breakdowns from(int first) {
        Pathogens pathogens = new Pathogens(analysis.series, settings.get(SeriesSettings.PATHOGEN));
        Breakdowns all = new Breakdowns();
        NavigableMap<Integer, Breakdown> watched = new TreeMap<>();
        IntStream.rangeClosed(first, analysis.series.last()).forEach(index -> {
            WeekBreakdown week = new WeekBreakdown(analysis, index);
            if (week.isKnown()) {
                all.add(Breakdowns.ALL_CAUSES, week.ofAllCauses());
            }
            if (week.isKnown() && !summed) {
                for (Pathogens.Pathogen pathogen : Stream.concat(
                                Stream.of(pathogens.watched), pathogens.others.stream())
                        .toList()) {
                    Optional<Breakdown> part = week.of(pathogens, pathogen);
                    if (part.isEmpty()
                            && analysis.series.blocks().firstYearWith(pathogen.confirmed())
                                    <= analysis.series.week(index).year()) {
                        week.ofUnknown(pathogens, pathogen).ifPresent(blank -> all.add(pathogen.name(), blank));
                    } else if (pathogen.equals(pathogens.watched)) {
                        part.ifPresent(known -> watched.put(index, known));
                    } else {
                        part.ifPresent(known -> all.add(pathogen.name(), judged(known)));
                    }
                }
            }
        });
        if (!watched.isEmpty()) {
            new Unconfirmed(analysis, pathogens, watched).addAll(first);
            watched.values().forEach(part -> all.add(pathogens.watched.name(), judged(part)));
        }
        return all;
    }

    /** A confirmed count that nothing can be set against is no estimate. */
    private static Breakdown judged(Breakdown part) {
        return part.note(
                part.has(Note.POSITIVITY) || part.has(Note.EXCESS) || part.missed() != 0
                        ? Note.ESTIMATED
                        : Note.NOT_ESTIMATED);
    }
}
