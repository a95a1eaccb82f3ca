/** The healthcare-worker sentinel method of Wang et al. (2022). In arrays, NaN marks a day that is not known. */
@NullMarked
package io.undercount.epi.sentinel;

import org.jspecify.annotations.NullMarked;
