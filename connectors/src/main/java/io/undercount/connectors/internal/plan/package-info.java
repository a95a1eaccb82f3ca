/** Decides how a table is to be read, from its profile and from what the user or a layout has said. */
@NullMarked
package io.undercount.connectors.internal.plan;

import org.jspecify.annotations.NullMarked;
