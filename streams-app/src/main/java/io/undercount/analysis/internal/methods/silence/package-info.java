/** Feeds that have stopped reporting. */
@NullMarked
package io.undercount.analysis.internal.methods.silence;

import org.jspecify.annotations.NullMarked;
