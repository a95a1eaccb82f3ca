/** The Kafka Streams topology, its stores, and the clients that feed it and wait for it. */
@NullMarked
package io.undercount.topology;

import org.jspecify.annotations.NullMarked;
