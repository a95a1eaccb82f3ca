package io.undercount.analysis.internal.series;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The stored value of a report, which may speak of only some of its fields. */
public interface Statement {
    /** Those that are known, under the names of the tidy columns. */
    Map<String, Object> fields();

    boolean states(String field);

    /** Leaves out null and the empty text. */
    static Map<String, Object> fields(@Nullable Object... namesAndValues) {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            Object value = namesAndValues[i + 1];
            if (value != null && !value.equals("")) {
                fields.put(String.valueOf(namesAndValues[i]), value);
            }
        }
        return fields;
    }
}
