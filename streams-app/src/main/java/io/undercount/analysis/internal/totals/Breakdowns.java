package io.undercount.analysis.internal.totals;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The breakdowns of one outcome and age group, by pathogen and in order of time. They travel in blocks of half a year. */
public record Breakdowns(SortedMap<String, List<Breakdown>> byPathogen) {
    public static final String ALL_CAUSES = "";

    private static final int BLOCK_DAYS = 182;

    public Breakdowns() {
        this(new TreeMap<>());
    }

    /** That of the breakdowns that end on a day. */
    public static int blockOf(int day) {
        return Math.floorDiv(day, BLOCK_DAYS);
    }

    public List<Breakdown> of(String pathogen) {
        return byPathogen.getOrDefault(pathogen, List.of());
    }

    public void add(String pathogen, Breakdown breakdown) {
        byPathogen.computeIfAbsent(pathogen, unused -> new ArrayList<>()).add(breakdown);
    }

    public void forEach(BiConsumer<String, Breakdown> visitor) {
        byPathogen.forEach((pathogen, all) -> all.forEach(each -> visitor.accept(pathogen, each)));
    }

    /** Of some blocks, in any order. */
    public static Breakdowns joined(Stream<Breakdowns> blocks) {
        Breakdowns all = new Breakdowns();
        blocks.forEach(block -> block.forEach(all::add));
        all.byPathogen.values().forEach(list -> list.sort(Breakdown.ORDER));
        return all;
    }

    public NavigableMap<Integer, Breakdowns> blocks() {
        NavigableMap<Integer, Breakdowns> blocks = new TreeMap<>();
        forEach((pathogen, each) -> blocks.computeIfAbsent(blockOf(each.to()), unused -> new Breakdowns())
                .add(pathogen, each));
        return blocks;
    }

    /** Without the blocks before one. */
    public Breakdowns from(int firstBlock) {
        return joined(blocks().tailMap(firstBlock).values().stream());
    }

    /** The last day of the first breakdown that differs from another's; above all days if there is none. */
    public int firstDifference(Breakdowns other) {
        return Stream.concat(byPathogen.keySet().stream(), other.byPathogen.keySet().stream())
                .mapToInt(pathogen -> firstDifference(of(pathogen), other.of(pathogen)))
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    private static int firstDifference(List<Breakdown> one, List<Breakdown> other) {
        int same = 0;
        while (same < Math.min(one.size(), other.size()) && one.get(same).isSameAs(other.get(same))) {
            same++;
        }
        return Math.min(
                same < one.size() ? one.get(same).to() : Integer.MAX_VALUE,
                same < other.size() ? other.get(same).to() : Integer.MAX_VALUE);
    }

    /** Whether it still has each of another's breakdowns, and from no fewer places. */
    public boolean covers(Breakdowns other) {
        return other.byPathogen.entrySet().stream()
                .allMatch(series -> series.getValue().stream().allMatch(old -> {
                    int place = Collections.binarySearch(of(series.getKey()), old, Breakdown.ORDER);
                    return place >= 0 && of(series.getKey()).get(place).get(Part.PLACES) >= old.get(Part.PLACES);
                }));
    }

    /** The most places that it has on any day. */
    public double mostPlaces() {
        return byPathogen.values().stream()
                .mapToDouble(DaysCovered::mostPlaces)
                .max()
                .orElse(0);
    }

    public byte[] toBytes() {
        Packer out = Packer.versioned();
        return out.list(
                        byPathogen.entrySet(),
                        series -> out.text(series.getKey()).list(series.getValue(), each -> each.packInto(out)))
                .toBytes();
    }

    /** Null stands for none. */
    public static Breakdowns fromBytes(byte @Nullable [] bytes) {
        Breakdowns all = new Breakdowns();
        if (bytes != null) {
            Unpacker in = Unpacker.versioned(bytes);
            for (int left = in.integer(); left > 0; left--) {
                all.byPathogen.put(in.text(), new ArrayList<>(in.list(() -> Breakdown.unpack(in))));
            }
        }
        return all;
    }
}
