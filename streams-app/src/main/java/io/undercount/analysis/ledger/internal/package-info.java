/** What one report states. */
@NullMarked
package io.undercount.analysis.ledger.internal;

import org.jspecify.annotations.NullMarked;
