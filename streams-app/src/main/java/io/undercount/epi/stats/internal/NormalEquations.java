package io.undercount.epi.stats.internal;

/** The last step of a regression. */
public final class NormalEquations {
    private NormalEquations() {}

    /** Gaussian elimination on the upper triangle of a positive definite system, whose last column is its right side. It uses the system up. */
    public static double[] solve(double[][] system) {
        int terms = system.length;
        for (int pivot = 0; pivot < terms; pivot++) {
            for (int row = pivot + 1; row < terms; row++) {
                double factor = system[pivot][row] / system[pivot][pivot];
                for (int column = row; column <= terms; column++) {
                    system[row][column] -= factor * system[pivot][column];
                }
            }
        }
        double[] solution = new double[terms];
        for (int row = terms - 1; row >= 0; row--) {
            double rest = system[row][terms];
            for (int column = row + 1; column < terms; column++) {
                rest -= system[row][column] * solution[column];
            }
            solution[row] = rest / system[row][row];
        }
        return solution;
    }
}
