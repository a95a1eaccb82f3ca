/** Each series' seasons, and their alerts. */
@NullMarked
package io.undercount.analysis.internal.methods.seasons;

import org.jspecify.annotations.NullMarked;
