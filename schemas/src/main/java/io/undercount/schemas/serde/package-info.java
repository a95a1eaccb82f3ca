/** Avro in Confluent's wire format, over Confluent's registry REST API. */
@NullMarked
package io.undercount.schemas.serde;

import org.jspecify.annotations.NullMarked;
