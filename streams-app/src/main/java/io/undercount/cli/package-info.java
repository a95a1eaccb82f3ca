/** The commands. */
@NullMarked
package io.undercount.cli;

import org.jspecify.annotations.NullMarked;
