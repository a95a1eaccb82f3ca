package io.undercount.analysis.internal.methods.undercounts;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Breakdowns;
import io.undercount.analysis.internal.totals.DaysCovered;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Outcome;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Brings one outcome's rows up to date from the first month that has changed, and passes the changed blocks to the parent. */
record OutcomeResults(RegionTotals totals, Outcome outcome) {
    private Checkpoints checkpoints() {
        return totals.state.checkpoints().in("rows", outcome);
    }

    void addTo(Findings findings) {
        TotalsInput.Outline outline = totals.outline(outcome);
        Set<String> ageGroups = outline.summed().keySet();
        boolean partial = checkpoints().holdFor(outline.toString());
        List<String> changed = ageGroups.stream()
                .filter(group -> totals.hasChanged(outcome, group))
                .toList();
        Map<String, String> shapes = new HashMap<>();
        for (String group : changed) {
            shapes.put(group, shapeOf(totals.series(outcome, group)));
            partial &= checkpoints().in(group).holdFor(requireNonNull(shapes.get(group)));
        }
        if (partial) {
            findings.setPartial();
        }
        for (String group : partial ? changed : ageGroups) {
            add(group, outline.parent(), findings);
        }
    }

    /** While this stays the same, no row and no block goes. */
    private static String shapeOf(Breakdowns series) {
        StringBuilder shape = new StringBuilder().append(mostPlaces(series));
        series.byPathogen().forEach((pathogen, all) -> {
            shape.append('/').append(pathogen);
            int until = Integer.MIN_VALUE;
            for (Breakdown each : all) {
                if (each.from() > until + 1) {
                    shape.append(' ').append(until).append(' ').append(each.from());
                }
                until = each.to();
            }
            shape.append(' ').append(YearMonth.from(LocalDate.ofEpochDay(until)));
        });
        return shape.append(series.blocks().keySet()).toString();
    }

    private static double mostPlaces(Breakdowns series) {
        return series.byPathogen().values().stream()
                .mapToDouble(DaysCovered::mostPlaces)
                .max()
                .orElse(0);
    }

    private void add(String ageGroup, String parent, Findings findings) {
        Breakdowns series = totals.series(outcome, ageGroup);
        String region = totals.state.subject().name();
        Checkpoints sent = checkpoints().in(ageGroup);
        int firstChanged = findings.isPartial() ? Integer.MAX_VALUE : Integer.MIN_VALUE;
        for (Map.Entry<Integer, Breakdowns> block : series.blocks().entrySet()) {
            byte[] bytes = block.getValue().toBytes();
            byte[] before = findings.isPartial()
                    ? sent.get(block.getKey()).map(Unpacker::bytes).orElse(null)
                    : null;
            if (!Arrays.equals(before, bytes)) {
                sent.put(block.getKey(), out -> out.bytes(bytes));
                firstChanged =
                        Math.min(firstChanged, block.getValue().firstDifference(Breakdowns.fromBytes(before)) - 7);
                if (!parent.isEmpty()) {
                    findings.add(new Contribution(
                            TotalsInput.of(parent),
                            Keys.of(TotalsInput.CHILD, outcome, ageGroup, region, block.getKey()),
                            bytes));
                }
            }
        }
        double mostPlaces = mostPlaces(series);
        int firstDay = firstChanged;
        series.forEach((pathogen, each) -> each.set(Part.MOST_PLACES, mostPlaces));
        series.byPathogen()
                .forEach((pathogen, all) -> new UndercountRows(region, outcome, pathogen, ageGroup, all)
                        .rows(Periods.MONTHS, firstDay)
                        .forEach(row -> findings.add(Catalogue.UNDERCOUNTS, row)));
    }
}
