package io.undercount.analysis.internal.series;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Signal;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.internal.Strata;
import io.undercount.settings.Settings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One standing survey or sample of the watched pathogen. Days are numbered from 1970. */
public record SignalSample(Signal signal, int day, SignalValue value) {
    public static final String CHUNKS = Keys.prefix(Feed.SIGNALS);

    /** By signal and day. One that names the pathogen and one that leaves it out are of one series. */
    public static List<SignalSample> allOf(SubjectState region, Settings settings) {
        Set<String> watched = Set.copyOf(List.of("", Strata.pathogen(settings.get(SeriesSettings.PATHOGEN))));
        Map<Signal, Chunk> series = new EnumMap<>(Signal.class);
        region.chunks().under(CHUNKS).forEach((name, chunk) -> {
            List<String> parts = Keys.parts(name);
            if (watched.contains(parts.get(2))) {
                series.computeIfAbsent(Signal.valueOf(parts.get(1)), unused -> new Chunk())
                        .addAll(chunk);
            }
        });
        return series.entrySet().stream()
                .flatMap(each -> Period.listOf(List.of(each.getValue()), SignalValue::unpack).stream()
                        .map(day -> new SignalSample(each.getKey(), day.number(), day.standing())))
                .filter(sample -> sample.value().isMeasured())
                .toList();
    }

    public void packInto(Packer out) {
        value.packInto(out.text(signal.name()).number(day));
    }

    public static SignalSample unpack(Unpacker in) {
        return new SignalSample(Signal.valueOf(in.text()), in.integer(), SignalValue.unpack(in));
    }
}
