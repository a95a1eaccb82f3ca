package io.undercount.connectors.layout;

import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Planner;
import io.undercount.schemas.Feed;
import java.io.IOException;

/**
 * Finds a document's table, header and layout.
 *
 * @deprecated use {@link io.undercount.connectors.ReportReader}
 */
@Deprecated
public final class Recognition {
    private Recognition() {}

    public static Binding of(Document document, Feed feed, ReadOptions options) throws IOException {
        try (Planner planner = new Planner(document, feed)) {
            Plan plan = planner.plan(options);
            plan.profile().complete();
            return new Binding(plan.renewed());
        }
    }
}
