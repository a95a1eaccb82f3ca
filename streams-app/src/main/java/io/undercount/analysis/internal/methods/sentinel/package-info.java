/** Infection inventories, lags and spatial comparisons, after Wang et al. (2022). */
@NullMarked
package io.undercount.analysis.internal.methods.sentinel;

import org.jspecify.annotations.NullMarked;
