/** The broker and the schema registry that run inside the process, on loopback. */
@NullMarked
package io.undercount.embedded;

import org.jspecify.annotations.NullMarked;
