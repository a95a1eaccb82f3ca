/** Checks of the embedded broker's data. */
@NullMarked
package io.undercount.embedded.internal;

import org.jspecify.annotations.NullMarked;
