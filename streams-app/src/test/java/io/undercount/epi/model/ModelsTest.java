package io.undercount.epi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.undercount.epi.model.Semir.Stock;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelsTest {
    private static final int DAYS = 80;

    @ParameterizedTest
    @CsvSource({
        "5, 2429163263",
        "4, 2126135922",
        "3, 1848079423",
        "2, 1596288176",
        "1, 1370997166",
        "0, 1171568510",
        "-1, 996703028",
        "-2, 844648392",
        "-3, 713384605",
        "-4, 600776595",
        "-5, 504690975"
    })
    void givesKrantzsTable1(int percent, double printed) {
        assertThat(new SiModel(7.874e9, 10, 2e-11 * (1 + percent / 100.0)).infectedAt(119))
                .isCloseTo(printed, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 2.3})
    void waveletHasUnitEnergyInFrequencyAndInTime(double scale) {
        MeyerWavelet wavelet = new MeyerWavelet(scale);
        assertThat(IntStream.range(-10_000, 10_000)
                        .mapToDouble(i -> Math.pow(wavelet.response(i / 1e3), 2) / 1e3)
                        .sum())
                .isCloseTo(1, within(1e-6));
        assertThat(IntStream.range(-400, 400)
                        .mapToDouble(i -> Math.pow(wavelet.at(i / 4.0), 2) / 4)
                        .sum())
                .isCloseTo(1, within(1e-4));
    }

    /** Three regions with travel both ways; the first reports 30 cases a day. */
    private static Network network(int stepsPerDay) {
        double[] thirty = DoubleStream.generate(() -> 30).limit(DAYS).toArray();
        Network.Contacts contacts = new Network.Contacts(new double[] {40, 40}, new int[] {11, 12});
        List<Network.Region> regions = IntStream.range(0, 3)
                .mapToObj(i -> new Network.Region("R" + i, 1e9, thirty, i == 0 ? 8 : 9, 10, contacts))
                .toList();
        List<Network.Route> routes = List.of(
                new Network.Route(0, 1, thirty),
                new Network.Route(0, 2, thirty),
                new Network.Route(2, 0, thirty),
                new Network.Route(2, 1, thirty));
        return new Network(DAYS, stepsPerDay, 40, 0, 1, regions, routes, List.of(), false);
    }

    private static Semir run(int stepsPerDay, double travel, double days, double lambda, double contacts) {
        Semir model = new Semir(network(stepsPerDay));
        model.run(new double[] {travel, days, lambda, 0.5, 12, 20.1, 0.01, 1, 500, 0, 0.05, contacts, 4});
        return model;
    }

    @Property(tries = 100, seed = "6")
    void conservesPeople(
            @ForAll @DoubleRange(max = 5e7) double travel,
            @ForAll @DoubleRange(min = 0.5, max = 20) double days,
            @ForAll @DoubleRange(max = 0.99) double lambda,
            @ForAll @DoubleRange(max = 30) double contacts) {
        Semir model = run(4, travel, days, lambda, contacts);
        for (int day = 0; day <= DAYS; day++) {
            double people = 0;
            double infected = 500;
            for (int region = 0; region < 3; region++) {
                infected += model.get(Stock.INFECTED, region, day);
                for (Stock stock : EnumSet.range(Stock.EXPOSED, Stock.ENDED)) {
                    assertThat(model.get(stock, region, day)).isGreaterThan(-1e-6);
                    people += model.get(stock, region, day);
                }
            }
            assertThat(people).isCloseTo(infected, withinPercentage(1e-8));
        }
    }

    @Test
    void convergesInTheFirstOrderAsItsStepShrinks() {
        double[] missed = IntStream.of(4, 8, 16, 32)
                .mapToDouble(steps -> run(steps, 1e6, 10.2, 0.3, 20).get(Stock.MISSED, 0, 50))
                .toArray();
        assertThat((missed[1] - missed[0]) / (missed[2] - missed[1])).isCloseTo(2, within(0.2));
        assertThat((missed[2] - missed[1]) / (missed[3] - missed[2])).isCloseTo(2, within(0.1));
    }

    /** With no new exposures and λ = 0, three stages of rate k hold E0 e^(−kt) (3 + 2kt + (kt)²/2) / 3. */
    @Test
    void emptiesAsAThirdOrderDelayDoes() {
        Semir model = new Semir(network(256));
        model.run(new double[] {0, 9, 0, 0, 12, 20, 0, 0, 500, 0, 0, 0, 0});
        assertThat(model.get(Stock.EXPOSED, 0, 6))
                .isCloseTo(500 * Math.exp(-2) * (3 + 4 + 2) / 3, withinPercentage(0.1));
    }
}
