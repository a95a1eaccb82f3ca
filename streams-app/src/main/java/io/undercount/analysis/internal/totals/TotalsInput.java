package io.undercount.analysis.internal.totals;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Outcome;
import io.undercount.epi.sentinel.Days;
import io.undercount.schemas.Keys;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** The contributions to a region's {@linkplain Subject.Kind#TOTALS totals}. Their names and layouts are stored, and may not change. */
public final class TotalsInput {
    /** It is followed by the outcome, and holds an {@link Outline}. */
    public static final String OUTLINE = "outline";

    /** It is followed by the outcome, the age group and the block, and holds {@link Breakdowns}. */
    public static final String OWN = "own";

    /** The same, with the child before the block. */
    public static final String CHILD = "child";

    /** What the daily feed and the signals have. */
    public static final String DAILY = "daily/";

    /** It holds a {@link MeasuredLag}. */
    public static final String LAG = "lag/";

    /** It is followed by the scenario, and holds a {@link ScenarioRange}. */
    public static final String SCENARIO = "scenario/";

    /** Stands for all ages among the age groups. */
    public static final String ALL_AGES = "";

    private TotalsInput() {}

    /** Of an own or a child's contribution. */
    public static int blockOf(String name) {
        return Integer.parseInt(name.substring(name.lastIndexOf('/') + 1));
    }

    public static Subject of(String region) {
        return new Subject(Subject.Kind.TOTALS, region);
    }

    /**
     * The weekly series of one outcome.
     *
     * @param parent empty if there is none
     * @param summed by age group, whether the series is the sum of the region's children
     */
    public record Outline(String parent, SortedMap<String, Boolean> summed) {
        public Contribution to(String region, Outcome outcome) {
            Packer out = Packer.versioned().text(parent);
            out.list(summed.entrySet(), series -> out.text(series.getKey()).flag(series.getValue()));
            return new Contribution(of(region), Keys.prefix(OUTLINE, outcome), out.toBytes());
        }

        public static Outline in(SubjectState totals, Outcome outcome) {
            byte[] bytes = totals.contributions().get(Keys.prefix(OUTLINE, outcome));
            if (bytes == null) {
                return new Outline("", new TreeMap<>());
            }
            Unpacker in = Unpacker.versioned(bytes);
            Outline outline = new Outline(in.text(), new TreeMap<>());
            for (int left = in.integer(); left > 0; left--) {
                outline.summed.put(in.text(), in.flag());
            }
            return outline;
        }
    }

    /** The days by which cases trailed healthcare workers' in a window. */
    public record MeasuredLag(int from, int to, int days) {
        public Contribution to(String region) {
            return new Contribution(
                    of(region),
                    LAG,
                    Packer.versioned().number(from).number(to).number(days).toBytes());
        }

        public static Optional<MeasuredLag> in(SubjectState totals) {
            return Optional.ofNullable(totals.contributions().get(LAG))
                    .map(Unpacker::versioned)
                    .map(in -> new MeasuredLag(in.integer(), in.integer(), in.integer()));
        }
    }

    /** The ends of a scenario's range for a region's cases so far, on each day. */
    public record ScenarioRange(Days low, Days high) {
        public Contribution to(String region, String scenario) {
            return new Contribution(
                    of(region),
                    SCENARIO + scenario,
                    Packer.versioned()
                            .number(low.first())
                            .reals(low.values())
                            .reals(high.values())
                            .toBytes());
        }

        /** Of the first scenario by name. */
        public static Optional<ScenarioRange> in(SubjectState totals) {
            return totals.contributions().under(SCENARIO).values().stream()
                    .findFirst()
                    .map(Unpacker::versioned)
                    .map(in -> {
                        int first = in.integer();
                        return new ScenarioRange(new Days(first, in.reals()), new Days(first, in.reals()));
                    });
        }
    }
}
