package io.undercount.analysis.findings.internal;

import io.undercount.analysis.ledger.Packer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * All rows whose keys differ only in their last digits, such as the weeks of a year. The service makes them only if their
 * inputs are not those that it last saw.
 *
 * @param size at least 1
 * @param inputs packs everything that the rows depend on, except the settings and the part of the key that they share
 */
public record DeferredRows<V extends SpecificRecord>(int size, IntFunction<V> row, Consumer<Packer> inputs) {
    public List<V> rows() {
        return IntStream.range(0, size).mapToObj(row).toList();
    }
}
