/** What methods pass on about the missed, in a form that can be added over periods and places. */
@NullMarked
package io.undercount.analysis.internal.totals;

import org.jspecify.annotations.NullMarked;
