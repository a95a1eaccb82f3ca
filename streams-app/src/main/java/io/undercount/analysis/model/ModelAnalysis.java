package io.undercount.analysis.model;

import io.undercount.analysis.daily.DailyFeeds;
import io.undercount.analysis.daily.DailySeries;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.internal.hierarchy.Region;
import io.undercount.analysis.internal.totals.TotalsInput;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.ModelEstimate;
import io.undercount.avro.Severity;
import io.undercount.epi.model.Quantity;
import io.undercount.epi.sentinel.Days;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.SettingGroup;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The scenarios in the settings. Each is a subject of its own, to which its regions pass their data. */
public final class ModelAnalysis {
    private static final SettingGroup GROUP = new SettingGroup();
    public static final Setting<String> SCENARIO = GROUP.add(Setting.text(
                    "model.scenario",
                    "",
                    "A scenario to keep fitted: a file, or a built-in name, as in model.scenario.wuhan=wuhan-2020.")
            .in(Setting.Scope.FAMILY));
    private static final Setting<Double> GAP_RATIO = GROUP.add(Setting.number(
            "model.gap-ratio",
            1.5,
            1,
            1000,
            "MODEL_GAP needs the low estimate of cases so far to be this many times the reported ones."));
    private static final Setting<Integer> GAP_CASES = GROUP.add(Setting.integer(
            "model.gap-cases", 100, 1, 1_000_000_000, "It also needs this many more cases than were reported."));
    private static final double CRITICAL_RATIO = 3;

    private final Settings settings;
    private final Map<String, Scenario> scenarios = new TreeMap<>();

    public ModelAnalysis(Settings settings) {
        this.settings = settings;
        settings.family(SCENARIO).forEach((name, source) -> scenarios.put(name, Scenario.load(name, source)));
    }

    public static List<Setting<?>> settings() {
        return GROUP.all();
    }

    public static Subject subject(String scenario) {
        return new Subject(Subject.Kind.SCENARIO, scenario);
    }

    /** Those of the scenarios, by their names. */
    public Map<String, String> texts() {
        return scenarios.values().stream().collect(Collectors.toMap(Scenario::name, scenario -> scenario.text));
    }

    /** Differs when a scenario's file does. */
    public String fingerprint() {
        return scenarios.values().stream().map(scenario -> scenario.text).collect(Collectors.joining("\n---\n"));
    }

    /** Passes a region's cases and travel to the scenarios that name it. The class is internal, and may change. */
    public void passOn(Region region, Function<String, Subject> aliases, Findings findings) {
        passOn(region.state(), region.name(), () -> region.daily().get(Feed.CASES), aliases, findings);
    }

    /** @deprecated It takes a {@link Dossier}. */
    @Deprecated
    public void passOn(Dossier region, DailyFeeds daily, Function<String, Subject> aliases, Findings findings) {
        passOn(Dossiers.stateOf(region), daily.region(), () -> daily.get(Feed.CASES), aliases, findings);
    }

    private void passOn(
            SubjectState region,
            String name,
            Supplier<Optional<DailySeries>> cases,
            Function<String, Subject> aliases,
            Findings findings) {
        for (Scenario scenario : scenarios.values()) {
            if (scenario.regionNames().contains(name)) {
                Map<String, Days> travel = new TreeMap<>();
                Journeys.from(region)
                        .forEach((destination, days) ->
                                travel.put(aliases.apply(destination).name(), days));
                byte[] value = new RegionData(cases.get().orElse(null), travel).toBytes();
                findings.add(new Contribution(subject(scenario.name), name, value));
            }
        }
    }

    /** @deprecated It takes a {@link Dossier}. */
    @Deprecated
    public void analyse(Dossier dossier, Findings findings) {
        analyse(Dossiers.stateOf(dossier), findings);
    }

    /** Takes seconds, on all cores. The class is internal, and may change. */
    public void analyse(SubjectState state, Findings findings) {
        Map<String, byte[]> regions = state.contributions().under("");
        Scenario scenario = scenarios.get(state.subject().name());
        if (scenario == null || regions.isEmpty()) {
            return;
        }
        try {
            ScenarioData data = new ScenarioData(scenario, regions);
            ModelRows rows = new ModelRows(
                    data, data.calibration(null, null).run(Runtime.getRuntime().availableProcessors()));
            rows.estimates().forEach(row -> findings.add(Catalogue.MODEL_ESTIMATES, row));
            rows.days(Double.NaN).forEach(row -> findings.add(Catalogue.MODEL_DAYS, row));
            for (int region = 0; region < scenario.regions.size(); region++) {
                Estimate[] modelled = rows.casesSoFar(region);
                gap(data, rows, region, modelled).ifPresent(alert -> findings.add(Catalogue.ALERTS, alert));
                int first = (int) scenario.start.toEpochDay();
                findings.add(new TotalsInput.ScenarioRange(
                                new Days(
                                        first,
                                        Stream.of(modelled)
                                                .mapToDouble(Estimate::low)
                                                .toArray()),
                                new Days(
                                        first,
                                        Stream.of(modelled)
                                                .mapToDouble(Estimate::high)
                                                .toArray()))
                        .to(scenario.regionNames().get(region), scenario.name));
            }
        } catch (BadSettingException e) {
            ModelEstimate row = ModelEstimate.newBuilder()
                    .setScenario(scenario.name)
                    .setQuantity(Quantity.FIT_RMSE.toString())
                    .build();
            Reasons.set(
                    row,
                    e.getCause() instanceof ScenarioData.Lack lack
                            ? lack.reason
                            : Code.LITERAL.with(String.valueOf(e.getMessage())));
            findings.add(Catalogue.MODEL_ESTIMATES, row);
        }
    }

    /** About the last day on which even the low estimate of the cases so far was well above the reported ones. */
    private Optional<Alert> gap(ScenarioData data, ModelRows rows, int region, Estimate[] modelled) {
        double[] reported =
                Samples.runningSums(data.network.regions().get(region).reported());
        int last =
                Math.min(reported.length, data.casesOf(region).last() - (int) data.scenario.start.toEpochDay() + 1) - 1;
        int day = last;
        while (day >= 0
                && modelled[day].low()
                        < Math.max(settings.get(GAP_RATIO) * reported[day], reported[day] + settings.get(GAP_CASES))) {
            day--;
        }
        if (day < 0 || region == data.network.trusted()) {
            return Optional.empty();
        }
        String name = data.network.regions().get(region).name();
        Estimate cases = modelled[day];
        Message summary = Code.MODEL_GAP.with(
                name,
                data.scenario.name,
                rows.date(day),
                Code.COUNT_BETWEEN.with(Math.round(cases.low()), Math.round(cases.high())),
                Math.round(reported[day]),
                (day == last ? Code.CHECK_TESTING : Code.GAP_NOT_SURE_SINCE).with());
        boolean historical = data.casesOf(region)
                .isHistorical((int) data.scenario.start.toEpochDay() + day, new Timeliness(settings));
        return Optional.of(new AlertDraft(AlertRule.MODEL_GAP, name, data.scenario.name, data.scenario.start)
                .until(rows.date(day), day == last)
                .evidence("estimate", Math.round(cases.value()))
                .test(
                        "low",
                        Math.round(cases.low()),
                        Math.max(settings.get(GAP_RATIO) * reported[day], reported[day] + settings.get(GAP_CASES)))
                .evidence("high", Math.round(cases.high()))
                .evidence("reported", reported[day])
                .build(
                        cases.low() >= CRITICAL_RATIO * reported[day] ? Severity.CRITICAL : Severity.WARNING,
                        historical,
                        summary));
    }
}
