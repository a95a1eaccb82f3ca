/** What earlier releases offered of the reader. Use {@link io.undercount.connectors.ReportReader} instead. */
@NullMarked
package io.undercount.connectors.layout;

import org.jspecify.annotations.NullMarked;
