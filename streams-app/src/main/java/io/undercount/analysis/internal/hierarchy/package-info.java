/** Parents, age groups, aliases and merges, and their sums. */
@NullMarked
package io.undercount.analysis.internal.hierarchy;

import org.jspecify.annotations.NullMarked;
