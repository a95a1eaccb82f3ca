/** The share of infections that is reported, from daily cases and deaths. */
@NullMarked
package io.undercount.analysis.internal.methods.ascertainment;

import org.jspecify.annotations.NullMarked;
