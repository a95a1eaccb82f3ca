/** Forecasts of weekly counts, learnt from sibling series. */
@NullMarked
package io.undercount.epi.forecast.internal;

import org.jspecify.annotations.NullMarked;
