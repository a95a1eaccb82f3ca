package io.undercount.api.view;

import java.time.Instant;

/** One record of a topic that is kept whole, with its place and the time at which it was sent. */
public record Message<V>(int partition, long offset, Instant sentAt, V value) {}
