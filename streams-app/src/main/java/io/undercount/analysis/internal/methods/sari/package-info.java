/** Excess and under-reporting in weekly series, after Paixão et al. (2021). */
@NullMarked
package io.undercount.analysis.internal.methods.sari;

import org.jspecify.annotations.NullMarked;
