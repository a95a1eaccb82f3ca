package io.undercount.analysis.internal.series;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.daily.WorkerCase;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.avro.DailyReport;
import io.undercount.avro.HcwCase;
import io.undercount.avro.SariReport;
import io.undercount.avro.SignalReport;
import io.undercount.avro.TravelReport;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.Report;
import io.undercount.schemas.internal.Strata;
import java.time.LocalDate;
import java.util.Map;
import java.util.SortedMap;

/** Says what a report states, and in which chunk of which subject that is kept. These layouts are stored, and may not change. */
@SuppressWarnings("EnumOrdinal") // Avro symbols keep their places, as its own encoding needs too.
public final class Observations {
    /** The one chunk of a worker's case. */
    public static final String CASE = "case/";

    private static final int DAYS_IN_CHUNK = 64;

    private Observations() {}

    /** The report must have passed {@link ReportRules}. */
    public static Observation of(Report report) {
        if (report.value() instanceof SariReport weekly) {
            return of(weekly);
        }
        if (report.value() instanceof TravelReport travel) {
            return of(travel);
        }
        if (report.value() instanceof SignalReport signal) {
            return of(signal);
        }
        if (report.value() instanceof HcwCase workerCase) {
            return of(workerCase);
        }
        return of(report.topic().equals(Catalogue.HCW) ? Feed.HCW : Feed.CASES, (DailyReport) report.value());
    }

    /** A chunk holds one year. */
    public static Observation of(SariReport report) {
        return of(report, Map.of());
    }

    /** With further {@link Fields}, for a sum that is never stored. */
    public static Observation of(SariReport report, Map<String, Double> more) {
        Packer value = new Packer()
                .optionalNumber(report.getTotal())
                .optionalNumber(report.getConfirmed())
                .flag(report.getCalendar() == io.undercount.avro.Calendar.iso)
                .text(Names.of(report.getParent()));
        // Format 1 ended here, and so does a report without details.
        detailsOf(report).forEach((name, count) -> value.text(name).number(count));
        more.forEach((name, count) -> value.text(name).number(Math.round(count)));
        WeeklyStatement.packScope(report, value);
        return Observation.of(
                Subject.region(Names.of(report.getRegion())),
                ReportedWeeks.prefix(report.getMeasure(), Strata.ageGroup(report.getAgeGroup())) + report.getEpiYear(),
                Weeks.label(report.getEpiYear(), report.getEpiWeek()),
                value.toBytes(),
                report.getReportedAt());
    }

    private static SortedMap<String, Long> detailsOf(SariReport report) {
        SortedMap<String, Long> details = WhoReported.of(report);
        details.compute(Fields.TESTED, (name, none) -> report.getTested());
        report.getConfirmedByPathogen()
                .forEach((name, count) -> details.put(Fields.CONFIRMED_OF + Strata.pathogen(name), count));
        report.getTestedByPathogen()
                .forEach((name, count) -> details.put(Fields.TESTED_OF + Strata.pathogen(name), count));
        return details;
    }

    public static Observation of(Feed feed, DailyReport report) {
        int day = (int) report.getDate().toEpochDay();
        Packer value = new Packer()
                .optionalNumber(report.getNewCases())
                .optionalNumber(report.getNewDeaths())
                .optionalNumber(report.getNewRecovered())
                .number(report.getDays())
                .number(report.getSpan().ordinal())
                .number(report.getDateBasis().ordinal())
                .text(Names.of(report.getParent()));
        return Observation.of(
                Subject.region(Names.of(report.getRegion())),
                feed + "/" + Math.floorDiv(day, DAYS_IN_CHUNK),
                day,
                DailyStatement.packScope(report, value).toBytes(),
                report.getReportedAt());
    }

    public static Observation of(HcwCase report) {
        LocalDate date = report.getDate();
        WorkerCase stated = new WorkerCase(
                report.getWithdrawn(),
                date == null ? 0 : (int) date.toEpochDay(),
                Names.of(report.getRegion()),
                report.getDateBasis(),
                Names.of(report.getParent()));
        return Observation.of(
                new Subject(Subject.Kind.CASE, Names.of(report.getCaseId())),
                CASE,
                0,
                pack(stated, new Packer()).toBytes(),
                report.getReportedAt());
    }

    /** {@link WorkerCase#unpack} reads it. */
    static Packer pack(WorkerCase stated, Packer out) {
        return out.flag(stated.withdrawn())
                .number(stated.day())
                .text(stated.region())
                .number(stated.basis().ordinal())
                .text(stated.parent());
    }

    /** A chunk holds one year of one signal and pathogen. */
    private static Observation of(SignalReport report) {
        return Observation.of(
                Subject.region(Names.of(report.getRegion())),
                Keys.of(
                        Feed.SIGNALS,
                        report.getSignal(),
                        Strata.pathogen(requireNonNullElse(report.getPathogen(), "")),
                        report.getDate().getYear()),
                (int) report.getDate().toEpochDay(),
                SignalValue.of(report).packInto(new Packer()).toBytes(),
                report.getReportedAt());
    }

    /** It is kept under its origin. */
    public static Observation of(TravelReport report) {
        int day = (int) report.getDate().toEpochDay();
        String chunk = Keys.of(Feed.TRAVEL, Names.of(report.getDestination()), Math.floorDiv(day, DAYS_IN_CHUNK));
        byte[] value =
                new Packer().real(requireNonNullElse(report.getIndex(), -1.0)).toBytes();
        return Observation.of(Subject.region(Names.of(report.getOrigin())), chunk, day, value, report.getReportedAt());
    }
}
