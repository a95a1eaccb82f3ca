/** Dates and names that look mistaken. */
@NullMarked
package io.undercount.analysis.internal.methods.quality;

import org.jspecify.annotations.NullMarked;
