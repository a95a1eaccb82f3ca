/** What the columns of known and of mapped tables mean. */
@NullMarked
package io.undercount.connectors.layout;

import org.jspecify.annotations.NullMarked;
