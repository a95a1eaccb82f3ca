package io.undercount.it;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.analysis.model.ModelRows;
import io.undercount.analysis.model.Scenario;
import io.undercount.analysis.model.ScenarioData;
import io.undercount.cli.AllSettings;
import io.undercount.demo.SimulatedSpread;
import io.undercount.epi.model.Calibration;
import io.undercount.epi.model.Semir;
import io.undercount.output.Rows;
import io.undercount.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** One run of the model, and a whole calibration on one thread and on two. */
@State(Scope.Benchmark)
@Fork(1)
@Warmup(iterations = 3, time = 3)
@Measurement(iterations = 5, time = 3)
public class SemirBench {
    private ScenarioData data;
    private Semir model;
    private double[] values;

    @Setup
    public void prepare() throws IOException {
        SimulatedSpread spread = new SimulatedSpread(LocalDate.of(2021, 6, 30), 1);
        Path scenario = Scratch.file("port.yml", spread.scenario());
        BatchAnalysis batch = new BatchAnalysis(
                new Analysis(new Settings(AllSettings.LIST, Map.of("model.scenario.port", scenario.toString()))),
                LocalDate.of(2021, 7, 1));
        spread.reports().forEach(batch::add);
        data = new ScenarioData(
                Scenario.load("port", scenario.toString()), batch.dossierOf(ModelAnalysis.subject("port")));
        model = new Semir(data.network());
        values = onOneCore().best().values();
    }

    @Benchmark
    public double oneRun() {
        model.run(values);
        return model.rmse();
    }

    @Benchmark
    public Calibration.Fit onOneCore() {
        return data.calibration(null, null).run(1);
    }

    @Benchmark
    public Calibration.Fit onTwoCores() {
        return data.calibration(null, null).run(2);
    }

    static JsonNode measure() throws RunnerException, IOException {
        Map<String, RunResult> results = new HashMap<>();
        new Runner(new OptionsBuilder()
                        .include(SemirBench.class.getName())
                        .addProfiler(GCProfiler.class)
                        .build())
                .run()
                .forEach(result -> results.put(result.getPrimaryResult().getLabel(), result));
        SemirBench bench = new SemirBench();
        bench.prepare();
        Calibration calibration = bench.data.calibration(null, null);
        boolean same = new ModelRows(bench.data, calibration.run(1))
                .estimates()
                .equals(new ModelRows(bench.data, bench.onTwoCores()).estimates());
        double one = results.get("onOneCore").getPrimaryResult().getScore() * calibration.runs();
        double two = results.get("onTwoCores").getPrimaryResult().getScore() * calibration.runs();
        return Rows.JSON
                .createObjectNode()
                .put("two_core_ratio", two / one)
                .put("runs_a_second_on_one", Math.round(one))
                .put("runs_a_second_on_two", Math.round(two))
                .put("same_answer", same)
                .put(
                        "bytes_a_run",
                        results.get("oneRun")
                                .getSecondaryResults()
                                .get("gc.alloc.rate.norm")
                                .getScore());
    }
}
