package io.undercount.analysis.internal.methods.undercounts;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.series.AscertainmentParameters;
import io.undercount.analysis.internal.series.SeriesSettings;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.avro.Outcome;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A region's series of breakdowns in one analysis: its own where it has counts, and else the sums of its children's. */
final class RegionTotals {
    final SubjectState state;
    private final Settings settings;
    private final Map<Outcome, TotalsInput.Outline> outlines = new EnumMap<>(Outcome.class);
    private final Map<String, Breakdowns> series = new HashMap<>();
    private final Map<String, ChildSums> sums = new HashMap<>();
    private @Nullable DailyInput daily;

    RegionTotals(SubjectState state, Settings settings) {
        this.state = state;
        this.settings = settings;
    }

    /** The prefixes of all that an outcome rests on. */
    static List<String> inputs(Outcome outcome) {
        Stream<String> more = switch (outcome) {
            case patients -> Stream.empty();
            case deaths -> Stream.of(TotalsInput.DAILY);
            case infections ->
                Stream.concat(inputs(Outcome.deaths).stream(), Stream.of(TotalsInput.LAG, TotalsInput.SCENARIO));
        };
        return Stream.concat(
                        Stream.of(TotalsInput.OUTLINE, TotalsInput.OWN, TotalsInput.CHILD)
                                .map(kind -> Keys.prefix(kind, outcome)),
                        more)
                .toList();
    }

    private DailyInput daily() {
        daily = daily == null ? DailyInput.in(state) : daily;
        return daily;
    }

    private String watched() {
        return settings.get(SeriesSettings.PATHOGEN);
    }

    /** Which series an outcome has, which of them are sums, and where they go. */
    TotalsInput.Outline outline(Outcome outcome) {
        if (!outlines.containsKey(outcome)) {
            TotalsInput.Outline outline =
                    outcome == Outcome.infections ? ofInfections() : TotalsInput.Outline.in(state, outcome);
            if (outcome == Outcome.deaths) {
                if (hasOnlyDailyDeaths()) {
                    outline.summed().put(TotalsInput.ALL_AGES, daily().summed());
                }
                // A parent that only the daily feed names would otherwise lack the deaths of this child.
                outline = new TotalsInput.Outline(
                        outline.parent().isEmpty() ? daily().parent() : outline.parent(), outline.summed());
            }
            // A sum that has not been kept up has missed changes.
            state.checkpoints().in("sums", outcome).holdFor(outline.summed().toString());
            outlines.put(outcome, outline);
        }
        return requireNonNull(outlines.get(outcome));
    }

    private boolean hasOnlyDailyDeaths() {
        return !TotalsInput.Outline.in(state, Outcome.deaths).summed().containsKey(TotalsInput.ALL_AGES)
                && Samples.known(daily().deaths().values()).length > 0;
    }

    /** A parent with signals of its own is fitted by itself, since its children know nothing of those. */
    private TotalsInput.Outline ofInfections() {
        TotalsInput.Outline deaths = outline(Outcome.deaths);
        boolean summed =
                daily().hasCases() ? daily().summed() : deaths.summed().getOrDefault(TotalsInput.ALL_AGES, false);
        boolean any = summed
                || daily().hasCases()
                || !daily().samples().isEmpty()
                || AscertainmentParameters.fatality(settings, state.subject().name())
                        .isPresent();
        return new TotalsInput.Outline(
                daily().hasCases() ? daily().parent() : deaths.parent(),
                new TreeMap<>(
                        any
                                ? Map.of(
                                        TotalsInput.ALL_AGES,
                                        summed && daily().samples().isEmpty())
                                : Map.of()));
    }

    /** Below all blocks if any may have changed, and above all if none has. */
    int firstChangedBlock(Outcome outcome, String ageGroup) {
        if (outcome == Outcome.infections
                || (outcome == Outcome.deaths
                        && state.changes()
                                .touches(List.of(TotalsInput.DAILY, Keys.prefix(TotalsInput.OUTLINE, outcome))))) {
            return Integer.MIN_VALUE;
        }
        return Stream.of(TotalsInput.OWN, TotalsInput.CHILD)
                .flatMapToInt(kind -> state.changes()
                        .contributions(Keys.prefix(kind, outcome, ageGroup))
                        .map(changed -> changed.keySet().stream().mapToInt(TotalsInput::blockOf))
                        .orElse(IntStream.of(Integer.MIN_VALUE)))
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    /** From a block on. Empty unless the outline has it. */
    Breakdowns series(Outcome outcome, String ageGroup, int firstBlock) {
        String key = Keys.of(outcome, ageGroup, firstBlock);
        Boolean summed = outline(outcome).summed().get(ageGroup);
        if (summed != null && !series.containsKey(key)) {
            Breakdowns own = Breakdowns.joined(
                    state.contributions().under(Keys.prefix(TotalsInput.OWN, outcome, ageGroup)).entrySet().stream()
                            .filter(block -> TotalsInput.blockOf(block.getKey()) >= firstBlock)
                            .map(block -> Breakdowns.fromBytes(block.getValue())));
            series.put(
                    key,
                    summed
                            ? sums(outcome, ageGroup).total(firstBlock, own)
                            : ofPlace(outcome, ageGroup, own, firstBlock));
            if (outcome == Outcome.infections) {
                InfectionChecks.addTo(requireNonNull(series.get(key)).of(watched()), state);
            }
        }
        return series.getOrDefault(key, new Breakdowns());
    }

    private ChildSums sums(Outcome outcome, String ageGroup) {
        return sums.computeIfAbsent(
                Keys.prefix(TotalsInput.CHILD, outcome, ageGroup),
                prefix -> new ChildSums(state, prefix, state.checkpoints().in("sums", outcome, ageGroup)));
    }

    private Breakdowns ofPlace(Outcome outcome, String ageGroup, Breakdowns weekly, int firstBlock) {
        if (outcome == Outcome.infections) {
            List<Breakdown> deaths = hasOnlyDailyDeaths()
                    ? List.of()
                    : series(Outcome.deaths, TotalsInput.ALL_AGES, Integer.MIN_VALUE)
                            .of(watched());
            Breakdowns infections = new Breakdowns();
            new RegionInfections(state.subject().name(), daily(), deaths, settings)
                    .weeks()
                    .forEach(week -> infections.add(watched(), week));
            return infections;
        }
        return outcome == Outcome.deaths && ageGroup.isEmpty() && hasOnlyDailyDeaths()
                ? daily().deathsOf(watched()).from(firstBlock)
                : weekly;
    }
}
