/** Reads a table's rows by a plan, and tells where they contradict it. */
@NullMarked
package io.undercount.connectors.internal.read;

import org.jspecify.annotations.NullMarked;
