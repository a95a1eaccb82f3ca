package io.undercount.analysis.findings;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertState;

/** What becomes of an alert that was sent, and that the analysis no longer finds. */
public final class Withdrawal {
    private Withdrawal() {}

    public static Alert of(Alert gone) {
        return Alert.newBuilder(gone)
                .setState(AlertState.RETRACTED)
                .setSummary("Retracted, as revised reports or settings no longer show this: " + gone.getSummary())
                .build();
    }
}
