/** The SI model of Krantz et al. (2022), and the SEMIR model of Hu et al. (2021). */
@NullMarked
package io.undercount.epi.model;

import org.jspecify.annotations.NullMarked;
