package io.undercount.epi.sari.internal;

/**
 * A curve's errors on the square-root scale.
 *
 * @param ofOrdinary in the weeks that it was fitted to
 * @param varying the weeks that count towards its spread, which include those
 * @param roughSd a robust guess at the spread, from the ordinary weeks
 */
@SuppressWarnings("ArrayRecordComponent")
record Residuals(double[] ofOrdinary, Sample varying, double[] ofVarying, double roughSd) {
    /** Of the errors' sizes, which is the ninth decile of the errors. */
    private static final double ROUGH_QUANTILE = 0.8;

    static Residuals of(SeasonalCurve curve, Sample ordinary, Sample varying) {
        double[] errors = errors(curve, ordinary);
        double[] sizes = new double[errors.length];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.abs(errors[i]);
        }
        return new Residuals(
                errors,
                varying,
                varying.size() == errors.length ? errors : errors(curve, varying),
                Math.max(SeasonalSpread.POISSON_SD, Quantiles.of(sizes, ROUGH_QUANTILE) / SeasonalSpread.NINTH_DECILE));
    }

    private static double[] errors(SeasonalCurve curve, Sample sample) {
        double[] errors = curve.roots(sample);
        for (int i = 0; i < errors.length; i++) {
            errors[i] = sample.roots()[i] - errors[i];
        }
        return errors;
    }
}
