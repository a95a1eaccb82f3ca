package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.PublicationEvent;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.NewLevel;
import io.undercount.epi.sari.internal.Shortfall;
import java.util.BitSet;
import java.util.List;

/**
 * What the last analysis of a series left.
 *
 * @param fits the weeks of the monitor's checkpoints
 * @param lastPathogenRow see {@link PathogenRows#add}
 */
record Progress(
        int last,
        BitSet fits,
        BitSet changePoints,
        BitSet anomalies,
        List<NewLevel> levels,
        List<Shortfall> shortfalls,
        List<PublicationEvent> events,
        List<Sighting> sightings,
        int lastPathogenRow) {
    Progress() {
        this(0, new BitSet(), new BitSet(), new BitSet(), List.of(), List.of(), List.of(), List.of(), 0);
    }

    Progress(Unpacker in) {
        this(
                in.integer(),
                BitSet.valueOf(in.bytes()),
                BitSet.valueOf(in.bytes()),
                BitSet.valueOf(in.bytes()),
                in.list(() -> new NewLevel(in.integer(), in.integer(), in.real(), NewLevel.Kind.valueOf(in.text()))),
                in.list(() -> Shortfall.of(in.reals())),
                in.list(() -> PublicationEvent.unpack(in)),
                in.list(() -> Sighting.unpack(in)),
                in.integer());
    }

    List<Episode> episodes() {
        return sightings.stream().map(sighting -> sighting.whole).distinct().toList();
    }

    void packInto(Packer out) {
        out.number(last)
                .bytes(fits.toByteArray())
                .bytes(changePoints.toByteArray())
                .bytes(anomalies.toByteArray())
                .list(
                        levels,
                        level -> out.number(level.start())
                                .number(level.recognised())
                                .real(level.factor())
                                .text(level.kind().name()))
                .list(shortfalls, shortfall -> out.reals(shortfall.toArray()))
                .list(events, event -> event.packInto(out))
                .list(sightings, sighting -> sighting.packInto(out))
                .number(lastPathogenRow);
    }
}
