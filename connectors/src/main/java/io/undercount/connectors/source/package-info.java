/** Sources that watch a folder or poll a URL, for Kafka Connect and for the service alike. */
@NullMarked
package io.undercount.connectors.source;

import org.jspecify.annotations.NullMarked;
