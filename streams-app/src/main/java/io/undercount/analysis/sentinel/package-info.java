/** Daily series in; inventories, fits, lags, spatial results and their alerts out. */
@NullMarked
package io.undercount.analysis.sentinel;

import org.jspecify.annotations.NullMarked;
