package io.undercount.epi.infections.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class KalmanSmootherTest {
    /** A walk x with unit steps from a unit prior, its sum s, and one measurement of s = x0 + x1 = 6 with unit variance. */
    @Test
    void givesTheNormalsConditionalDistribution() {
        KalmanSmoother smoother = new KalmanSmoother(new double[] {0, 0}, new double[] {1, 0});
        smoother.advance(new double[] {1, 0}, new double[] {1, 0}, 0);
        smoother.advance(new double[] {1, 0}, new double[] {1, 0}, 0);
        smoother.observe(new double[] {0, 1}, 6, 1);
        List<KalmanSmoother.State> states = smoother.smooth(true);
        // The measurement has the variance 6, and the covariances 2, 3 and 3 with the steps.
        assertThat(states.stream().mapToDouble(state -> state.mean()[0]).toArray())
                .containsExactly(new double[] {2, 3, 3}, within(1e-12));
        assertThat(states.stream()
                        .mapToDouble(state -> state.covariance()[0][0])
                        .toArray())
                .containsExactly(new double[] {1 - 4 / 6.0, 2 - 9 / 6.0, 3 - 9 / 6.0}, within(1e-12));
    }
}
