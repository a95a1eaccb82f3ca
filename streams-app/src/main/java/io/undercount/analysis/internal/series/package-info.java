/** A series: its periods, their revisions, and its state on a date. */
@NullMarked
package io.undercount.analysis.internal.series;

import org.jspecify.annotations.NullMarked;
