package io.undercount.analysis.internal.methods.undercounts;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.RunningTotals;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.avro.Outcome;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One series' months from the first that has changed, and its changed blocks for the parent. Without checkpoints, that is all of them. */
final class SeriesUpdate {
    private static final String HEAD = "head";

    /** So many of the last blocks are read each time. A change in the first of them, or before it, reads the whole series. */
    private static final int OPEN_BLOCKS = 3;

    private final RegionTotals totals;
    private final Outcome outcome;
    private final String ageGroup;
    private final Checkpoints checkpoints;
    private final @Nullable Head head;
    private final RunningTotals before;
    private final int firstRead;
    private final Breakdowns series;
    private final NavigableMap<Integer, Breakdowns> blocks;
    private final double mostPlaces;

    /** The blocks that may have changed, as they were sent. */
    private final Map<Integer, Breakdowns> sent = new TreeMap<>();

    /** What was sent last, and the totals before the first of its open blocks. */
    private record Head(List<Integer> blocks, double mostPlaces, int firstOpen, RunningTotals closed) {}

    SeriesUpdate(RegionTotals totals, Outcome outcome, String ageGroup, Checkpoints checkpoints) {
        this.totals = totals;
        this.outcome = outcome;
        this.ageGroup = ageGroup;
        this.checkpoints = checkpoints;
        head = checkpoints
                .get(HEAD)
                .map(in -> new Head(in.list(in::integer), in.real(), in.integer(), RunningTotals.unpack(in)))
                .orElse(null);
        int changed = head == null ? Integer.MIN_VALUE : totals.firstChangedBlock(outcome, ageGroup);
        // A changed week's month may start in the block before it.
        Head resumed = head != null && changed > head.firstOpen ? head : null;
        firstRead = resumed == null ? Integer.MIN_VALUE : resumed.firstOpen;
        before = resumed == null ? RunningTotals.NONE : resumed.closed;
        series = totals.series(outcome, ageGroup, firstRead);
        blocks = series.blocks();
        mostPlaces = Math.max(resumed == null ? 0 : resumed.mostPlaces, series.mostPlaces());
        blocks.tailMap(changed).keySet().forEach(block -> sent.put(block, new Breakdowns()));
        for (int block : head == null ? List.<Integer>of() : head.blocks) {
            if (block >= changed) {
                sent.put(
                        block,
                        Breakdowns.fromBytes(
                                checkpoints.get(block).orElseThrow().bytes()));
            }
        }
    }

    /** Whether no row and no block goes, and the rows before the change still hold. Each is judged by the most places of any day. */
    boolean keepsEarlierRows() {
        return head != null
                && head.mostPlaces == mostPlaces
                && sent.entrySet().stream()
                        .allMatch(old -> blocks.getOrDefault(old.getKey(), new Breakdowns())
                                .covers(old.getValue()));
    }

    void addTo(Findings findings) {
        String region = totals.state.subject().name();
        String parent = totals.outline(outcome).parent();
        int firstChanged = Integer.MAX_VALUE;
        for (Map.Entry<Integer, Breakdowns> old : sent.entrySet()) {
            Breakdowns block = requireNonNull(blocks.get(old.getKey()));
            int day = block.firstDifference(old.getValue());
            if (day < Integer.MAX_VALUE) {
                firstChanged = Math.min(firstChanged, day);
                byte[] bytes = block.toBytes();
                checkpoints.put(old.getKey(), out -> out.bytes(bytes));
                if (!parent.isEmpty()) {
                    findings.add(new Contribution(
                            TotalsInput.of(parent),
                            Keys.of(TotalsInput.CHILD, outcome, ageGroup, region, old.getKey()),
                            bytes));
                }
            }
        }
        checkpoints.put(HEAD, this::packHead);
        int firstDay = firstChanged - 7;
        series.forEach((pathogen, each) -> each.set(Part.MOST_PLACES, mostPlaces));
        series.byPathogen()
                .forEach((pathogen, all) -> new UndercountRows(region, outcome, pathogen, ageGroup, before, all)
                        .rows(Periods.MONTHS, firstDay)
                        .forEach(row -> findings.add(Catalogue.UNDERCOUNTS, row)));
    }

    private void packHead(Packer out) {
        Set<Integer> all = new TreeSet<>(head == null ? List.of() : head.blocks);
        all.addAll(blocks.keySet());
        int firstOpen = blocks.descendingKeySet().stream()
                .skip(OPEN_BLOCKS - 1)
                .findFirst()
                .orElse(firstRead);
        out.list(all, block -> out.number(block)).real(mostPlaces).number(firstOpen);
        before.plus(blocks.headMap(firstOpen).values()).packInto(out);
    }
}
