package io.undercount.text.internal;

import io.undercount.avro.Alert;
import java.util.List;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Puts messages into rows. A row has the English sentence in one field, and the message itself in that field's twin. */
public final class Reasons {
    /** The fields that hold sentences. */
    public static final List<String> FIELDS = List.of("reason", "summary");

    /** Ends the name of such a field's twin. */
    public static final String CODE = "_code";

    private Reasons() {}

    /** Null clears the row's reason. */
    public static void set(SpecificRecordBase row, @Nullable Message reason) {
        row.put("reason", reason == null ? null : reason.english());
        row.put("reason" + CODE, reason == null ? null : reason.toJson());
    }

    public static void set(SpecificRecordBase row, List<Message> reasons) {
        set(row, Message.ofAll(reasons).orElse(null));
    }

    /** Returns the alert. */
    public static Alert summarise(Alert alert, Message summary) {
        alert.setSummary(Sentences.printable(summary.english()));
        alert.setSummaryCode(summary.code() == Code.LITERAL ? null : summary.toJson());
        return alert;
    }

    /** An alert that an earlier release sent has only its sentence. */
    public static Message summaryOf(Alert alert) {
        return Message.parse(alert.getSummaryCode()).orElseGet(() -> Code.LITERAL.with(alert.getSummary()));
    }
}
