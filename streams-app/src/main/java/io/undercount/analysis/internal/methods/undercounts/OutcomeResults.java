package io.undercount.analysis.internal.methods.undercounts;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.avro.Outcome;
import java.util.List;
import java.util.Set;

/** Brings one outcome's rows up to date. Unless a row must go, only the series that have changed are looked at. */
record OutcomeResults(RegionTotals totals, Outcome outcome) {
    void addTo(Findings findings) {
        TotalsInput.Outline outline = totals.outline(outcome);
        Checkpoints checkpoints = totals.state.checkpoints().in("rows", outcome);
        Set<String> ageGroups = outline.summed().keySet();
        if (checkpoints.holdFor(outline.toString())) {
            List<SeriesUpdate> updates = ageGroups.stream()
                    .filter(group -> totals.firstChangedBlock(outcome, group) < Integer.MAX_VALUE)
                    .map(group -> new SeriesUpdate(totals, outcome, group, checkpoints.in(group)))
                    .toList();
            if (updates.stream().allMatch(SeriesUpdate::keepsEarlierRows)) {
                findings.setPartial();
                updates.forEach(update -> update.addTo(findings));
                return;
            }
        }
        for (String group : ageGroups) {
            checkpoints.in(group).clear();
            new SeriesUpdate(totals, outcome, group, checkpoints.in(group)).addTo(findings);
        }
    }
}
