package io.undercount.topology.internal.publish;

import io.undercount.analysis.findings.Findings;
import io.undercount.avro.Alert;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.store.SentRowStore.Digests;
import io.undercount.topology.internal.store.SentRowStore.Page;
import java.util.List;
import java.util.Map;

/** What a job has found, ready to be compared with what it last sent. */
public final class JobResult {
    static final JobResult NONE = new JobResult(new Findings(List.of()), Map.of(), 0);

    final Map<Page, RowPages.Content> pages;
    final List<Alert> alerts;

    /** {@code sent} is what the job has sent so far, and {@code fingerprint} is a digest of the release and its settings. */
    public JobResult(Findings findings, Map<Page, Digests> sent, long fingerprint) {
        pages = RowPages.of(findings, sent, fingerprint);
        alerts = findings.rows(Catalogue.ALERTS);
    }
}
