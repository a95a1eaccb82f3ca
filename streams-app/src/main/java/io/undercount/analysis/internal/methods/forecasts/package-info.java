/** Each series' weeks ahead, and what siblings learn from each other. */
@NullMarked
package io.undercount.analysis.internal.methods.forecasts;

import org.jspecify.annotations.NullMarked;
