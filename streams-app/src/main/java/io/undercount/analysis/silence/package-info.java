/** Series that have stopped. This is the only analysis that reads the clock. */
@NullMarked
package io.undercount.analysis.silence;

import org.jspecify.annotations.NullMarked;
