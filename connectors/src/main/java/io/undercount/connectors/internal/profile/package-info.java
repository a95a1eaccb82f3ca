/** Describes a table: its header, what its names mean, the values of its columns, and a sample of its rows. */
@NullMarked
package io.undercount.connectors.internal.profile;

import org.jspecify.annotations.NullMarked;
