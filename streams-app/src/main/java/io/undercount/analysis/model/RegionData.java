package io.undercount.analysis.model;

import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.sentinel.Days;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a scenario needs of one region: its reported cases, if it has any, and the travel out of it by destination. */
record RegionData(@Nullable DailySeries cases, Map<String, Days> travel) {
    byte[] toBytes() {
        Packer out = Packer.versioned().flag(cases != null);
        if (cases != null) {
            cases.packInto(out);
        }
        travel.forEach((destination, days) ->
                out.text(destination).number(days.first()).reals(days.values()));
        return out.toBytes();
    }

    static RegionData fromBytes(byte[] bytes) {
        Unpacker in = Unpacker.versioned(bytes);
        RegionData data = new RegionData(in.flag() ? DailySeries.unpack(in) : null, new TreeMap<>());
        while (in.hasMore()) {
            data.travel.put(in.text(), new Days(in.integer(), in.reals()));
        }
        return data;
    }
}
