/** How counts come to be reported: by whom, how completely, and in what batches. */
@NullMarked
package io.undercount.epi.reporting.internal;

import org.jspecify.annotations.NullMarked;
