package io.undercount.analysis.model;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Figures;
import io.undercount.avro.ModelDay;
import io.undercount.avro.ModelEstimate;
import io.undercount.epi.model.Calibration;
import io.undercount.epi.model.Network;
import io.undercount.epi.model.Parameter;
import io.undercount.epi.model.Quantity;
import io.undercount.epi.model.Semir;
import io.undercount.epi.model.Semir.Stock;
import io.undercount.epi.model.Trial;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows and alerts of a calibrated scenario. */
public final class ModelRows {
    private static final double PINNED = 0.5;
    private static final double MOST_UNEXPLAINED = 0.75;

    private final ScenarioData data;
    private final Network network;
    private final Calibration.Fit fit;

    public ModelRows(ScenarioData data, Calibration.Fit fit) {
        this.data = data;
        this.fit = fit;
        network = data.network;
        if (!Double.isFinite(fit.best().misfit())) {
            throw data.lack(Code.INFECTS_TOO_MANY.with());
        }
    }

    /** The quantities, and then the free parameters. */
    public List<ModelEstimate> estimates() {
        Map<String, ModelEstimate> rows = new LinkedHashMap<>();
        for (Quantity quantity : Quantity.values()) {
            ModelEstimate row = row(quantity.toString(), fit.of(trial -> trial.get(quantity)));
            row.setDate(
                    switch (quantity) {
                        case EXPOSED_AT_LOCKDOWN, MISSED_AT_LOCKDOWN -> date(network.lockdown());
                        case MISSED_PEAK, MISSED_PEAK_DAY ->
                            date((int) fit.best().get(Quantity.MISSED_PEAK_DAY));
                        case TOTAL_CASES -> date(network.days() - 1);
                        default -> null;
                    });
            rows.put(row.getQuantity(), row);
        }
        List<Parameter> free =
                network.parameters().stream().filter(Parameter::isFree).toList();
        for (int i = 0; i < free.size(); i++) {
            int index = i;
            Parameter parameter = free.get(i);
            Estimate place = fit.of(trial -> trial.place()[index]);
            Estimate value =
                    new Estimate(parameter.at(place.value()), parameter.at(place.low()), parameter.at(place.high()));
            rows.computeIfAbsent(parameter.name(), name -> row(name, value))
                    .setPinnedDown(place.high() - place.low() <= PINNED);
        }
        misfit().ifPresent(reason -> rows.values().forEach(row -> Reasons.set(row, reason)));
        return List.copyOf(rows.values());
    }

    /** What a reader must know if the best run follows the trusted region's reports hardly better than no cases at all would. */
    public Optional<String> doubt() {
        return misfit().map(Message::english);
    }

    private Optional<Message> misfit() {
        Semir model = new Semir(network);
        model.run(fit.best().values());
        double[] reported = network.regions().get(network.trusted()).reported();
        double[] errors = new double[network.days()];
        double[] squares = new double[network.days()];
        Arrays.setAll(errors, day -> Math.pow(model.cases(network.trusted(), day) - reported[day], 2));
        Arrays.setAll(squares, day -> reported[day] * reported[day]);
        return Optional.of(Code.MODEL_DOES_NOT_FIT.with())
                .filter(reason -> Samples.sum(errors) > MOST_UNEXPLAINED * Samples.sum(squares));
    }

    private ModelEstimate row(String quantity, Estimate estimate) {
        return ModelEstimate.newBuilder()
                .setScenario(data.scenario.name)
                .setQuantity(quantity)
                .setEstimate(figure(estimate.value()))
                .setLow(figure(estimate.low()))
                .setHigh(figure(estimate.high()))
                .build();
    }

    private static @Nullable Double figure(double value) {
        return Double.isFinite(value) ? Figures.significant(Figures.rounded(value)) : null;
    }

    /** The peak of missed cases and the total, had there been this many contacts a day after the lockdown. */
    public List<ModelEstimate> whatIf(double contacts) {
        Semir model = new Semir(network).withContactsAfterLockdown(contacts);
        return Stream.of(Quantity.MISSED_PEAK, Quantity.TOTAL_CASES)
                .map(quantity -> row(
                        quantity + " at "
                                + BigDecimal.valueOf(contacts)
                                        .stripTrailingZeros()
                                        .toPlainString() + " contacts",
                        fit.of(trial -> {
                            model.run(trial.values());
                            return quantity.of(network, model, trial.values());
                        })))
                .toList();
    }

    /** Each region's days. {@code contacts} are those of a what-if run, or NaN for the fit itself. */
    public List<ModelDay> days(double contacts) {
        Semir model = new Semir(network).withContactsAfterLockdown(contacts);
        model.run(fit.best().values());
        List<ModelDay> rows = new ArrayList<>();
        for (int region = 0; region < network.regions().size(); region++) {
            for (int day = 0; day < network.days(); day++) {
                rows.add(day(model, region, day));
            }
        }
        for (Trial trial : fit.acceptable()) {
            model.run(trial.values());
            for (int i = 0; i < rows.size(); i++) {
                widen(rows.get(i), model, i / network.days(), i % network.days());
            }
        }
        return rows;
    }

    private ModelDay day(Semir model, int region, int day) {
        ToDoubleFunction<Stock> stock = each -> people(model.get(each, region, day));
        double cases = people(model.cases(region, day));
        double exposed = stock.applyAsDouble(Stock.EXPOSED);
        double missed = stock.applyAsDouble(Stock.MISSED);
        Network.Region named = network.regions().get(region);
        return new ModelDay(
                data.scenario.name,
                named.name(),
                date(day),
                Figures.of(named.reported()[day]),
                cases,
                cases,
                cases,
                exposed,
                exposed,
                exposed,
                missed,
                missed,
                missed,
                stock.applyAsDouble(Stock.TREATED),
                stock.applyAsDouble(Stock.RECOVERED),
                stock.applyAsDouble(Stock.CURED),
                stock.applyAsDouble(Stock.DEAD));
    }

    private static void widen(ModelDay row, Semir model, int region, int day) {
        double cases = people(model.cases(region, day));
        double exposed = people(model.get(Stock.EXPOSED, region, day));
        double missed = people(model.get(Stock.MISSED, region, day));
        row.setCasesLow(Math.min(row.getCasesLow(), cases));
        row.setCasesHigh(Math.max(row.getCasesHigh(), cases));
        row.setExposedLow(Math.min(row.getExposedLow(), exposed));
        row.setExposedHigh(Math.max(row.getExposedHigh(), exposed));
        row.setMissedLow(Math.min(row.getMissedLow(), missed));
        row.setMissedHigh(Math.max(row.getMissedHigh(), missed));
    }

    /** To a tenth of a person. A what-if run has no susceptibles to run out of, so it is capped. */
    private static double people(double count) {
        return Math.rint(10 * (count < 1e15 ? count : 1e15)) / 10 + 0.0;
    }

    String date(int day) {
        return data.scenario.start.plusDays(day).toString();
    }

    /** The range of the cases so far at the end of each day, for one region. */
    Estimate[] casesSoFar(int region) {
        Semir model = new Semir(network);
        IdentityHashMap<Trial, double[]> totals = new IdentityHashMap<>();
        for (Trial trial : fit.acceptable()) {
            model.run(trial.values());
            totals.put(
                    trial,
                    IntStream.range(0, network.days())
                            .mapToDouble(day -> model.get(Stock.DUE, region, day + 1))
                            .toArray());
        }
        return IntStream.range(0, network.days())
                .mapToObj(day -> fit.of(trial -> requireNonNull(totals.get(trial))[day]))
                .toArray(Estimate[]::new);
    }
}
