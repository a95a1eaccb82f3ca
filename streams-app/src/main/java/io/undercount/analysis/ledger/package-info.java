/** What is kept of reports, in a form that no order of arrival and no duplicate can change. */
@NullMarked
package io.undercount.analysis.ledger;

import org.jspecify.annotations.NullMarked;
