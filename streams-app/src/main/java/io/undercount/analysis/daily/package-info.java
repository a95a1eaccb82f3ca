/** Daily reports and single cases, made into series and summed up the tree of regions. */
@NullMarked
package io.undercount.analysis.daily;

import org.jspecify.annotations.NullMarked;
