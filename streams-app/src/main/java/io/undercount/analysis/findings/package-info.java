/** What an analysis gives: rows, alerts and contributions to other subjects. */
@NullMarked
package io.undercount.analysis.findings;

import org.jspecify.annotations.NullMarked;
