/** The ways that names, numbers and dates are spelt in a cell. */
@NullMarked
package io.undercount.connectors.cell;

import org.jspecify.annotations.NullMarked;
