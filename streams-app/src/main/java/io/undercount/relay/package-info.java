/** The sources and webhooks that the service runs from its settings. */
@NullMarked
package io.undercount.relay;

import org.jspecify.annotations.NullMarked;
