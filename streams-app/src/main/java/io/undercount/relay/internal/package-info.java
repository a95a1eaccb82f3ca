/** What the service sends by the clock. */
@NullMarked
package io.undercount.relay.internal;

import org.jspecify.annotations.NullMarked;
