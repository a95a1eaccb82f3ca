package io.undercount.connectors.internal.plan;

import io.undercount.connectors.internal.Remark;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a table's values show that its plan should have said, and what the user is told of that. */
public record Amendment(
        Map<String, String> options, @Nullable Remark note) {
    public static Amendment of(String option, String value, Remark note) {
        return new Amendment(Map.of(option, value), note);
    }
}
