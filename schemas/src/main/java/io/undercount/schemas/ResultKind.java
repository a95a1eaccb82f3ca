package io.undercount.schemas;

import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/**
 * A kind of result: one Avro record, one topic, one route and one table.
 *
 * @param key gives a row's key on the topic; rows are listed in the order of their keys
 * @param keyedByFirstField whether keys start with the {@link Keys#prefix prefix} of the row's first field, such as its region
 */
public record ResultKind<V extends SpecificRecord>(
        String name, Topic<V> topic, Function<V, String> key, boolean keyedByFirstField) {

    public String keyOf(SpecificRecord row) {
        return key.apply(topic.type().cast(row));
    }

    @Override
    public String toString() {
        return name;
    }
}
