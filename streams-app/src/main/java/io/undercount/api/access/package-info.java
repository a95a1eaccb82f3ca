/** Who may do what over HTTP. */
@NullMarked
package io.undercount.api.access;

import org.jspecify.annotations.NullMarked;
