/** Completes the newest weeks from a series' own revisions. */
@NullMarked
package io.undercount.epi.nowcast;

import org.jspecify.annotations.NullMarked;
