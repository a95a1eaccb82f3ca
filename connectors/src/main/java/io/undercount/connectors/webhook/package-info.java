/** Alerts as HTTP calls. */
@NullMarked
package io.undercount.connectors.webhook;

import org.jspecify.annotations.NullMarked;
