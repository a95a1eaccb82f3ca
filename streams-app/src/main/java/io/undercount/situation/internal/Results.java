package io.undercount.situation.internal;

import io.undercount.analysis.internal.engine.Reports;
import io.undercount.schemas.Keys;
import io.undercount.schemas.ResultKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;

/** Rows of results in the order of their keys, with the reports that they follow from. */
public interface Results {
    /** Visits the rows whose keys have a prefix and come after a key, until the visitor returns false. */
    <V extends SpecificRecord> void scan(ResultKind<V> kind, String prefix, String after, Predicate<V> visitor);

    /** The regions that have weekly or daily results. */
    List<String> regions();

    Reports reports();

    default <V extends SpecificRecord> List<V> all(ResultKind<V> kind, String prefix) {
        List<V> rows = new ArrayList<>();
        scan(kind, prefix, "", rows::add);
        return rows;
    }

    /** At most so many of the last rows with a prefix, in order. */
    default <V extends SpecificRecord> List<V> last(ResultKind<V> kind, String prefix, int most) {
        List<V> rows = all(kind, prefix);
        return rows.subList(Math.max(0, rows.size() - most), rows.size());
    }

    /** The parts of keys that follow a prefix, such as a region's age groups. */
    default <V extends SpecificRecord> List<String> partsAfter(ResultKind<V> kind, String prefix) {
        return all(kind, prefix).stream()
                .map(row ->
                        Keys.parts(kind.keyOf(row).substring(prefix.length())).get(0))
                .distinct()
                .toList();
    }
}
