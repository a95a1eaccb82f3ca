package io.undercount.api.internal.loads;

import io.undercount.connectors.ReportSink;
import io.undercount.connectors.Summary;
import io.undercount.connectors.internal.Remark;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What someone asks to have loaded.
 *
 * @param by null if the service asks for no credentials
 * @param datedAt the time that rows without one have been given, if it is known
 * @param rows hands over all its reports and rejects, each time that it is called
 */
public record Submission(
        String source,
        String sha256,
        @Nullable String by,
        @Nullable Instant datedAt,
        Details details,
        Consumer<ReportSink> rows) {
    /**
     * How the file was read.
     *
     * @param planKey null unless the plan is to be kept
     */
    public record Details(List<String> notes, @Nullable String planKey, Map<String, String> plan) {
        static final Details NONE = new Details(List.of(), null, Map.of());

        public static Details of(Summary summary, boolean keepPlan) {
            boolean kept = keepPlan && summary.planKey() != null && summary.accepted() > 0;
            return new Details(
                    summary.remarks().stream().map(Remark::text).toList(),
                    kept ? summary.planKey() : null,
                    kept ? summary.mapping() : Map.of());
        }
    }
}
