/** Sums of estimates. */
@NullMarked
package io.undercount.epi.stats.internal;

import org.jspecify.annotations.NullMarked;
