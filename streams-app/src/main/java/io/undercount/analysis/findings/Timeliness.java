package io.undercount.analysis.findings;

import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** Tells news from history. */
public record Timeliness(int historicalDays) {
    public static final Setting<Integer> HISTORICAL_DAYS = Setting.integer(
            "alerts.historical-days",
            60,
            1,
            100_000,
            "An alert is historical if its last period was first reported more than this many days after it ended.");

    public Timeliness(Settings settings) {
        this(settings.get(HISTORICAL_DAYS));
    }

    /** Undated reports are taken to have come on the last day of their series. */
    public boolean isHistorical(LocalDate periodEnd, long firstReported, LocalDate seriesEnd) {
        LocalDate reported = firstReported == Observation.UNDATED ? seriesEnd : dayOf(firstReported);
        return reported.isAfter(periodEnd.plusDays(historicalDays));
    }

    public static LocalDate dayOf(long millis) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
    }
}
