/** What the methods' backtests share. */
@NullMarked
package io.undercount.analysis.internal.backtest;

import org.jspecify.annotations.NullMarked;
