/** One answer to how many were missed: the totals over periods, and infections from all signals. */
@NullMarked
package io.undercount.analysis.internal.methods.undercounts;

import org.jspecify.annotations.NullMarked;
