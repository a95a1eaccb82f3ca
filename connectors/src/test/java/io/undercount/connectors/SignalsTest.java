package io.undercount.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.schemas.Feed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of surveys and wastewater. */
class SignalsTest {
    private static final String HEADER = "region,date,signal,value,low,high,population\n";

    @Test
    void readsSharesPercentagesAndAmounts() {
        assertThat(Read.of(
                                Feed.SIGNALS,
                                HEADER
                                        + "A,2024-01-01,prevalence,0.015,0.01,2%,5000\nA,2024-01-01,Wastewater,1.5e6,,,\n")
                        .show("signal", "value", "low", "high", "population"))
                .containsExactly("prevalence 0.015 0.01 0.02 5000", "wastewater 1500000.0 null null null");
    }

    @ParameterizedTest
    @CsvSource({
        "'prevalence,1.5,,,',          value of a prevalence is a share",
        "'wastewater,-3,,,',           value of wastewater",
        "'seroprevalence,0.1,0.2,,',   low (0.2) is above value",
        "'seroprevalence,0.1,,0.05,',  high (0.05) is below value",
        "'prevalence,0.1,,,-5',        population",
        "'mobility,0.1,,,',            'signal is ''mobility'', not prevalence or seroprevalence or wastewater'"
    })
    void rejectsABadValueByName(String cells, String reason) {
        assertThat(Read.of(Feed.SIGNALS, HEADER + "A,2024-01-01," + cells + "\n")
                        .reasons())
                .singleElement()
                .asString()
                .contains("f:2", reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HEADER + "A,2024-01-01,seroprevalence,0.1,,,\n",
                "region,date,infections,low,high\nA,2024-01-01,900,700,1200\nA,2024-01-18,950,700,1300\n"
            })
    void takesNoSurveyForDailyCases(String file) {
        assertThatThrownBy(() -> Read.of(Feed.CASES, file)).hasMessageContaining("signals");
    }
}
