package io.undercount.analysis.findings;

import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Reasons;

/** What becomes of an alert that was sent, and that the analysis no longer finds. */
public final class Withdrawal {
    private Withdrawal() {}

    /** A silence leaves no trace in the reports once it is over, so it is the one alert that ends by vanishing. */
    public static Alert of(Alert gone) {
        boolean silence = gone.getRule() == AlertRule.SILENT_FEED;
        AlertState state = silence ? AlertState.RESOLVED : AlertState.RETRACTED;
        Alert withdrawn = Alert.newBuilder(gone).setState(state).build();
        return gone.getState() == state
                ? withdrawn
                : Reasons.summarise(
                        withdrawn, (silence ? Code.REPORTS_RESUMED : Code.RETRACTED).with(Reasons.summaryOf(gone)));
    }
}
