/** The HTTP API, and the local copy of the results that answers it. */
@NullMarked
package io.undercount.api;

import org.jspecify.annotations.NullMarked;
