/** Statistics that several methods share. In arrays, NaN marks a value that is not known. */
@NullMarked
package io.undercount.epi.stats;

import org.jspecify.annotations.NullMarked;
