/** The source plugin for Kafka Connect. */
@NullMarked
package io.undercount.connectors.connect;

import org.jspecify.annotations.NullMarked;
