package io.undercount.schemas;

import org.apache.avro.specific.SpecificRecord;

/** A report on its way in, with the topic that takes it. */
public record Report(Topic<?> topic, SpecificRecord value) {

    public Report {
        if (!topic.type().isInstance(value)) {
            throw new IllegalArgumentException(
                    topic.name() + " takes no " + value.getSchema().getName());
        }
    }

    /** A key that spreads regions over partitions. Any other would do: the service re-keys from the value. */
    public String key() {
        return value.get(0).toString();
    }
}
