package io.undercount.demo.internal;

import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.epi.stats.Draws;
import io.undercount.epi.stats.Seeds;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;

/** A made-up network of hospitals of unequal size, with an ordinary season. In its last weeks, most of them do not report. */
public final class SimulatedNetwork {
    public static final String REGION = "Valley";

    private static final int WEEKS = 4 * 52;
    private static final int SILENT_WEEKS = 4;
    private static final int HOSPITALS = 40;
    private static final int FAITHFUL_HOSPITALS = 16;

    private final List<Report> reports = new ArrayList<>();
    private final SortedMap<EpiWeek, Long> wholeCounts = new TreeMap<>();

    public SimulatedNetwork(LocalDate today) {
        UniformRandomProvider random = Seeds.random(REGION);
        double[] sizes = random.doubles(HOSPITALS, 4, 16).toArray();
        for (int age = WEEKS - 1; age >= 0; age--) {
            EpiWeek week = WeekCalendar.EPI.weekOf(today.minusWeeks(age + 1L));
            double season = 1 + 0.4 * Math.cos(2 * Math.PI * (age - 20) / 52.18);
            long sites = age < SILENT_WEEKS ? FAITHFUL_HOSPITALS : HOSPITALS;
            long whole = 0;
            long reported = 0;
            for (int hospital = 0; hospital < HOSPITALS; hospital++) {
                int cases = Draws.poisson(sizes[hospital] * season, random);
                whole += cases;
                reported += hospital < sites ? cases : 0;
            }
            if (age < SILENT_WEEKS) {
                wholeCounts.put(week, whole);
            }
            SariReport report = new SariReport(
                    REGION,
                    week.year(),
                    week.week(),
                    Measure.cases,
                    reported,
                    null,
                    WeekCalendar.EPI.toAvro(),
                    null,
                    null);
            report.setSites(sites);
            reports.add(new Report(Catalogue.SARI, report));
        }
    }

    public List<Report> reports() {
        return Collections.unmodifiableList(reports);
    }

    /** The cases of all hospitals, in the weeks when some were silent. */
    public SortedMap<EpiWeek, Long> wholeCounts() {
        return Collections.unmodifiableSortedMap(wholeCounts);
    }
}
