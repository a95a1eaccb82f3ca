package io.undercount.analysis.internal.backtest;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.sari.Backtest;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a backtest has counted so far. */
public final class Scores {
    private final Map<String, Ratio> ratios = new HashMap<>();
    private final Map<String, List<Double>> samples = new HashMap<>();

    private record Ratio(double sum, double of) {}

    public void count(String metric, boolean hit) {
        count(metric, hit ? 1 : 0, 1);
    }

    public void count(String metric, double sum, double of) {
        ratios.merge(metric, new Ratio(sum, of), (a, b) -> new Ratio(a.sum() + b.sum(), a.of() + b.of()));
    }

    /** For a metric that is a median. */
    public void observe(String metric, double value) {
        samples.computeIfAbsent(metric, unused -> new ArrayList<>()).add(value);
    }

    /** By name. A median is given as if each of its values were the same. */
    public List<Backtest.Metric> metrics() {
        Map<String, Ratio> all = new TreeMap<>(ratios);
        samples.forEach((metric, values) -> {
            double median =
                    Samples.quantile(values.stream().mapToDouble(value -> value).toArray(), 0.5);
            all.put(metric, new Ratio(median * values.size(), values.size()));
        });
        return all.entrySet().stream()
                .filter(entry -> entry.getValue().of() > 0)
                .map(entry -> {
                    Ratio ratio = entry.getValue();
                    return new Backtest.Metric(
                            entry.getKey(),
                            Figures.rounded(ratio.sum() / ratio.of()),
                            Figures.rounded(ratio.sum()),
                            ratio.of());
                })
                .toList();
    }
}
