package io.undercount.analysis.findings.internal;

import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** @deprecated It stays only because two released methods name it. */
@Deprecated
public record DeferredRows<V extends SpecificRecord>(List<V> rows) {}
