/** Seasons and their intensity, by the Moving Epidemic Method. */
@NullMarked
package io.undercount.epi.season.internal;

import org.jspecify.annotations.NullMarked;
