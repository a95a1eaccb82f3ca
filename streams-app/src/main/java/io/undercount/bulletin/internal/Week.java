package io.undercount.bulletin.internal;

import io.undercount.avro.Alert;
import io.undercount.avro.Measure;
import io.undercount.situation.internal.RegionStatus;
import io.undercount.situation.internal.Situation;
import java.util.List;
import java.util.Map;

/**
 * What a bulletin tells of.
 *
 * @param pathogens the confirmed counts of the whole, if it has results of its own
 */
record Week(
        Situation situation,
        Measure measure,
        Map<String, RegionStatus> pathogens,
        List<Alert> alerts,
        long alertsAboutData) {}
