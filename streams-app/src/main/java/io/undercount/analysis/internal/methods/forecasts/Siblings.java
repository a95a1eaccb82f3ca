package io.undercount.analysis.internal.methods.forecasts;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.Checkpoints;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.outlook.OutlookInput;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Measure;
import io.undercount.epi.forecast.internal.ForecastModel;
import io.undercount.epi.forecast.internal.Forecaster;
import io.undercount.epi.forecast.internal.RootCurve;
import io.undercount.epi.forecast.internal.WeeklyCounts;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What the series of one parent's regions learn together, for each pathogen. A bounded sample of them stands for all. */
record Siblings(SubjectState state, Measure measure) {
    private static final int MOST_SERIES = 32;

    private record Member(String region, String ageGroup, long size) {}

    void addTo(Findings findings) {
        Checkpoints checkpoints = state.checkpoints().in("siblings", measure);
        boolean sameMembers =
                checkpoints.get("sample").isPresent() && !state.changes().touches(List.of(OutlookInput.sizes(measure)));
        List<Member> sample = sameMembers
                ? checkpoints
                        .get("sample")
                        .map(in -> in.list(() -> new Member(in.text(), in.text(), 0)))
                        .orElseThrow()
                : sampleOf(members());
        checkpoints.put(
                "sample",
                out -> out.list(sample, member -> out.text(member.region()).text(member.ageGroup())));
        if (sameMembers
                && !state.changes()
                        .touches(sample.stream()
                                .map(one -> OutlookInput.weeks(measure, one.region(), one.ageGroup()))
                                .toList())) {
            findings.setPartial();
            return;
        }
        SortedMap<String, List<WeeklyCounts>> byPathogen = new TreeMap<>();
        sample.stream()
                .flatMap(member -> OutlookInput.table(state, measure, member.region(), member.ageGroup()).stream())
                .forEach(table -> table.pathogens()
                        .forEach(pathogen -> ForecastInput.of(table, pathogen)
                                .ifPresent(input -> byPathogen
                                        .computeIfAbsent(pathogen, unused -> new ArrayList<>())
                                        .add(input.known()))));
        SortedMap<String, byte[]> learnt = new TreeMap<>();
        byPathogen.forEach(
                (pathogen, series) -> learnt.put(pathogen, learn(series, checkpoints.in("model", pathogen))));
        members().stream()
                .map(Member::region)
                .distinct()
                .forEach(region -> learnt.forEach((pathogen, bytes) -> findings.add(new Contribution(
                        OutlookInput.of(region),
                        OutlookInput.learnt(measure)
                                + Keys.prefix(state.subject().name(), pathogen),
                        bytes))));
    }

    private List<Member> members() {
        return state.contributions().under(OutlookInput.sizes(measure)).entrySet().stream()
                .map(size -> new Member(
                        Keys.parts(size.getKey()).get(2),
                        Keys.parts(size.getKey()).get(3),
                        Unpacker.versioned(size.getValue()).number()))
                .toList();
    }

    /** Mostly the largest, which show the common course best, and a few of every size. */
    private static List<Member> sampleOf(List<Member> members) {
        List<Member> sorted = members.stream()
                .sorted(Comparator.comparingLong(Member::size).reversed())
                .toList();
        return IntStream.range(0, Math.min(MOST_SERIES, sorted.size()))
                .mapToObj(place ->
                        sorted.get(Math.max(place, (int) (sorted.size() * Math.pow((double) place / MOST_SERIES, 3)))))
                .toList();
    }

    /** The model is fitted again only when a closed week has changed. */
    private static byte[] learn(List<WeeklyCounts> all, Checkpoints checkpoints) {
        int[] ends = all.stream().mapToInt(WeeklyCounts::last).sorted().toArray();
        int last = ends[ends.length / 2];
        int closed = WeeklyCounts.closedAt(last);
        List<WeeklyCounts> current = all.stream()
                .map(series -> series.between(closed - ForecastInput.MOST_WEEKS, last + ForecastModel.HORIZONS))
                .filter(series -> series.counts().length > 0)
                .toList();
        List<WeeklyCounts> past =
                current.stream().map(series -> series.upTo(closed)).toList();
        Packer inputs = new Packer();
        past.forEach(series -> inputs.number(series.last())
                .reals(series.counts())
                .bytes(series.unusual().toByteArray()));
        String digest = org.apache.commons.codec.digest.DigestUtils.sha256Hex(inputs.toBytes());
        double[] model = checkpoints
                .get("fit")
                .filter(in -> in.text().equals(digest))
                .map(Unpacker::reals)
                .orElseGet(() -> ForecastModel.fit(past).toArray());
        checkpoints.put("fit", out -> out.text(digest).reals(model));
        Packer out = Packer.versioned().reals(model);
        if (current.size() > 1) {
            out.reals(RootCurve.pooled(current.stream().map(RootCurve::of).toList())
                    .toArray());
        }
        return out.toBytes();
    }

    /** From what {@link #addTo} has passed on. */
    static Forecaster forecaster(byte[] learnt) {
        Unpacker in = Unpacker.versioned(learnt);
        return new Forecaster(new ForecastModel(in.reals()), in.hasMore() ? RootCurve.of(in.reals()) : null);
    }
}
