package io.undercount.connectors.layout;

import io.undercount.connectors.internal.Question;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Tells running totals from counts by period, which their names often do not: a running total hardly ever falls. */
final class Trend {
    private static final int MOST_REPORTS = 100_000;
    private static final int RISES_TO_DOUBT = 8;
    private static final int STILLS_TO_DOUBT = 14;
    private static final int RISES_TO_BE_SURE = 20;
    private static final double FALLS_OF_A_TOTAL = 0.03;
    private static final double SMALL_CORRECTION = 0.05;

    private final Binding binding;
    private final Steps main = new Steps();
    private final Steps deaths = new Steps();
    private int reports;

    /** How often some series rise and fall from one period to the next. */
    private static final class Steps {
        private final Map<String, NavigableMap<String, Double>> series = new HashMap<>();
        private int rises;
        private int falls;
        private int stills;
        private boolean fallsFar;

        void add(Report report, double count) {
            if (!Double.isNaN(count)) {
                series.computeIfAbsent(report.series(), none -> new TreeMap<>()).put(report.period(), count);
            }
        }

        void count() {
            for (NavigableMap<String, Double> counts : series.values()) {
                List<Double> values = List.copyOf(counts.values());
                IntStream.range(1, values.size()).forEach(i -> {
                    int step = Double.compare(values.get(i), values.get(i - 1));
                    fallsFar |= values.get(i) < (1 - SMALL_CORRECTION) * values.get(i - 1);
                    stills += step == 0 && values.get(i) > 0 ? 1 : 0;
                    rises += Math.max(0, step);
                    falls -= Math.min(0, step);
                });
            }
        }

        boolean areSurelyRunning() {
            return rises >= RISES_TO_BE_SURE && falls <= FALLS_OF_A_TOTAL * rises;
        }

        /** A total may have a few small corrections, and a small place's may stand still for weeks. */
        boolean couldBeRunning(boolean namedTotal) {
            return falls == 0
                    ? rises >= (namedTotal ? 1 : stills >= STILLS_TO_DOUBT ? 2 : RISES_TO_DOUBT)
                    : !fallsFar && rises >= 2 * RISES_TO_DOUBT && RISES_TO_DOUBT * falls <= rises;
        }

        boolean areSurelyNot() {
            return falls >= RISES_TO_DOUBT && 3 * falls > rises;
        }
    }

    Trend(Binding binding) {
        this.binding = binding;
    }

    void add(Report report) {
        if (reports++ < MOST_REPORTS && binding.layout().isGeneric() && !binding.isLineList()) {
            boolean cases = binding.has("new_cases") || binding.has("indicator");
            main.add(
                    report,
                    ReportCounts.get(
                            report,
                            binding.feed() == Feed.SARI
                                    ? binding.has("confirmed") && !binding.has("total") ? "confirmed" : "total"
                                    : cases ? "new_cases" : "new_deaths"));
            if (cases && binding.feed() != Feed.SARI) {
                deaths.add(report, ReportCounts.get(report, "new_deaths"));
            }
        }
    }

    /** After the last row. It gives a warning, or throws what to read the table with, or to ask. */
    Optional<String> judge() {
        main.count();
        deaths.count();
        Optional<String> warning = judgeMain();
        boolean running = binding.options().get("value.span").equals(Optional.of("cumulative"));
        if (!(running ? deaths.areSurelyNot() : deaths.areSurelyRunning() && main.areSurelyNot())) {
            return warning;
        }
        String unlike = "one of its cases and its deaths seems to be a running total, and the other not";
        if (binding.layout().isInferred()
                && binding.has("new_deaths")
                && binding.given().get("column.new_deaths").isEmpty()) {
            throw new Reread(Map.of("column.new_deaths", ""), "its deaths are not read, since " + unlike);
        }
        return Optional.of(unlike + "; load each by itself");
    }

    private Optional<String> judgeMain() {
        if (binding.has("span")) {
            boolean running = binding.options().get("value.span").equals(Optional.of("cumulative"));
            return Optional.of("its counts fall too often to be running totals; check --cumulative")
                    .filter(warning -> running && binding.feed() != Feed.SARI && main.areSurelyNot());
        }
        Optional<String> doubt = binding.options().get("span-doubt");
        boolean sure = main.areSurelyRunning();
        boolean daily = binding.feed() != Feed.SARI;
        if (doubt.isPresent() && sure && daily) {
            throw new Reread(
                    Map.of("value.span", "cumulative"),
                    "its counts hardly ever fall, and are taken as running totals; --value span=days says that they are not");
        }
        if (doubt.isPresent()
                && (sure || (daily && main.couldBeRunning(doubt.get().equals("strong"))))) {
            throw binding.question(
                    0,
                    Question.doubt(
                            "this is ambiguous: its counts hardly ever fall, so they could be running totals; give --cumulative if they are, and --value span=days if not",
                            "value.span",
                            List.of("cumulative", "days")));
        }
        return Optional.of("its counts hardly ever fall; if they are running totals, give --cumulative")
                .filter(warning -> sure);
    }
}
