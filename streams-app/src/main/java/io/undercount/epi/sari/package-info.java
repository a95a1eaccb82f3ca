/** The novelty method of Paixão et al. (2021). In arrays, NaN marks a week that is not known. */
@NullMarked
package io.undercount.epi.sari;

import org.jspecify.annotations.NullMarked;
