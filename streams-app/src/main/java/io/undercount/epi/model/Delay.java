package io.undercount.epi.model;

/** A fixed delay of any length, in steps. What enters during one step leaves during the two that it then straddles. */
final class Delay {
    private final double[] entered;
    private int steps;
    private double fraction;
    private double beforeStart;

    Delay(int ticks) {
        entered = new double[ticks];
    }

    /** {@code earlier} entered in each step before the first. */
    void reset(double length, double earlier) {
        steps = (int) length;
        fraction = length - steps;
        beforeStart = earlier;
    }

    /** Takes what enters in a step, and gives what leaves in it. */
    double pass(int tick, double entering) {
        entered[tick] = entering;
        int then = tick - steps;
        return (1 - fraction) * (then < 0 ? beforeStart : entered[then])
                + fraction * (then < 1 ? beforeStart : entered[then - 1]);
    }
}
