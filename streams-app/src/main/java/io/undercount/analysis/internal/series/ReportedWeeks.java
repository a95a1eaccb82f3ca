package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.sari.WeeklyCount;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a weekly series' blocks of the chunks that hold its reports. */
public final class ReportedWeeks {
    /** The chunks of an age group's series are named {@code ages/<measure>/<age group>/<year>}. */
    static final String AGES = "ages";

    /** Marks a week in which {@code confirmed} differs from the watched pathogen's own column. */
    private static final String CONFIRMS_ANOTHER = "confirms-another";

    private ReportedWeeks() {}

    /** What the names of a series' chunks start with. They end in the year. */
    public static String prefix(Measure measure, @Nullable String ageGroup) {
        return ageGroup == null ? Feed.SARI + "/" + measure + "/" : Keys.prefix(AGES, measure, ageGroup);
    }

    /** The same for all age groups. */
    public static String prefixOfAges(Measure measure) {
        return Keys.prefix(AGES, measure);
    }

    public static List<Period<WeeklyCount>> periods(Collection<Chunk> chunks) {
        List<Period<WeeklyCount>> periods = new ArrayList<>();
        Period.listOf(chunks, WeeklyStatement::unpack).forEach(period -> periods.add(WeeklyStatement.joined(period)));
        return periods;
    }

    /** Reads only the chunks that have changed. */
    public static WeekBlocks of(SubjectState state, String prefix, String watched) {
        WeekBlocks blocks = new WeekBlocks(state.checkpoints().in("reported", prefix));
        Optional<Set<String>> changed = state.changes().chunks(prefix).filter(names -> !blocks.isRestarted());
        SortedMap<Integer, List<Period<WeeklyCount>>> years = new TreeMap<>();
        changed.ifPresentOrElse(
                names -> names.forEach(name -> years.put(
                        yearOf(name),
                        periods(Stream.ofNullable(state.chunks().get(name)).toList()))),
                () -> readAll(state, prefix, blocks, years));
        int[] before = blocks.yearsWith(CONFIRMS_ANOTHER);
        boolean another = IntStream.of(before).anyMatch(year -> !years.containsKey(year))
                || years.values().stream()
                        .flatMap(List::stream)
                        .anyMatch(week -> WatchedPathogen.confirmsAnother(watched, week.standing()));
        if (changed.isPresent() && another != before.length > 0) {
            readAll(state, prefix, blocks, years);
        }
        years.forEach((year, periods) -> blocks.replace(year, block(periods, new WatchedPathogen(watched, another))));
        blocks.save();
        return blocks;
    }

    private static void readAll(
            SubjectState state, String prefix, WeekBlocks blocks, Map<Integer, List<Period<WeeklyCount>>> years) {
        IntStream.of(blocks.years()).forEach(year -> years.put(year, List.of()));
        state.chunks().under(prefix).forEach((name, chunk) -> years.put(yearOf(name), periods(List.of(chunk))));
    }

    private static int yearOf(String chunk) {
        return Integer.parseInt(chunk.substring(chunk.lastIndexOf('/') + 1));
    }

    /** Of any weeks, with their counts as they were stated. */
    public static WeekBlocks of(List<Period<WeeklyCount>> periods) {
        WeekBlocks blocks = new WeekBlocks(Checkpoints.discarded());
        periods.stream()
                .collect(Collectors.groupingBy(period -> Weeks.yearOf(period.number())))
                .forEach((year, weeks) -> blocks.replace(year, block(weeks, null)));
        return blocks;
    }

    private static WeekBlock block(List<Period<WeeklyCount>> periods, @Nullable WatchedPathogen watched) {
        WeekBlock block = new WeekBlock();
        for (Period<WeeklyCount> stated : periods) {
            Period<WeeklyCount> period = watched == null ? stated : watched.singledOut(stated);
            boolean another = watched != null
                    && watched.confirmedIsAnother()
                    && WatchedPathogen.confirmsAnother(watched.name(), stated.standing());
            List<Period.Version<WeeklyCount>> versions = new ArrayList<>(period.versions());
            versions.sort(Comparator.comparing(Period.Version::value));
            List<Week.Revision> revisions = new ArrayList<>(versions.size());
            for (Period.Version<WeeklyCount> version : versions) {
                revisions.add(
                        new Week.Revision(version.first(), version.last(), values(block, version.value(), another)));
            }
            WeeklyCount standing = period.standing();
            block.put(
                    Weeks.weekOf(period.number()),
                    new Week(standing.calendar(), standing.parent(), revisions, List.of()));
        }
        return block;
    }

    private static double[] values(WeekBlock block, WeeklyCount count, boolean confirmsAnother) {
        int mark = confirmsAnother ? block.add(CONFIRMS_ANOTHER) : -1;
        double[] values = block.values(count.details());
        Long coverage = count.details().get(Fields.COVERAGE);
        if (coverage != null) {
            values[block.placeOf(Fields.COVERAGE)] =
                    WhoReported.value(Fields.COVERAGE, coverage).doubleValue();
        }
        values[WeekBlock.TOTAL] = count.total() == null ? Double.NaN : count.total();
        values[WeekBlock.CONFIRMED] = count.confirmed() == null ? Double.NaN : count.confirmed();
        if (confirmsAnother) {
            values[mark] = 1;
        }
        return values;
    }

    /** The weeks of some blocks as counts again, without the marks of a sum. */
    public static List<Period<WeeklyCount>> periods(WeekBlocks blocks) {
        List<Period<WeeklyCount>> periods = new ArrayList<>();
        for (int year : blocks.years()) {
            WeekBlock block = blocks.block(year);
            block.numbers().forEach(number -> {
                Week week = requireNonNull(block.week(number));
                periods.add(new Period<>(
                        Weeks.label(year, number),
                        week.revisions().stream()
                                .map(revision -> new Period.Version<>(
                                        count(block, week, revision.values()), revision.first(), revision.last()))
                                .toList()));
            });
        }
        return periods;
    }

    private static WeeklyCount count(WeekBlock block, Week week, double[] values) {
        SortedMap<String, Long> counts = new TreeMap<>();
        IntStream.range(0, values.length)
                .filter(place -> !Double.isNaN(values[place]))
                .forEach(place -> counts.put(
                        block.fields().get(place),
                        WhoReported.stored(block.fields().get(place), values[place])));
        counts.remove(Fields.SUMMED);
        return new WeeklyCount(
                counts.remove(Fields.TOTAL), counts.remove(Fields.CONFIRMED), week.calendar(), week.parent(), counts);
    }
}
