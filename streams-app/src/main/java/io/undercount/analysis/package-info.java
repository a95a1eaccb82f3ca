/** Reports in, result rows and alerts out, as a pure function. The topology and {@code analyze} both run this. */
@NullMarked
package io.undercount.analysis;

import org.jspecify.annotations.NullMarked;
