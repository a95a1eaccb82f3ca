package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.WeekCalendar;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a SARI report states. Of two that are reported at once, the greater total stands, then the greater confirmed. */
public record WeeklyCount(@Nullable Long total, @Nullable Long confirmed, WeekCalendar calendar, String parent)
        implements Comparable<WeeklyCount> {

    private static final Comparator<WeeklyCount> ORDER = Comparator.<WeeklyCount>comparingLong(
                    count -> requireNonNullElse(count.total, -1L))
            .thenComparingLong(count -> requireNonNullElse(count.confirmed, -1L))
            .thenComparing(WeeklyCount::calendar)
            .thenComparing(WeeklyCount::parent);

    /** A chunk holds one year. */
    public static Filing file(SariReport report) {
        byte[] value = new Packer()
                .optionalNumber(report.getTotal())
                .optionalNumber(report.getConfirmed())
                .flag(report.getCalendar() == Calendar.iso)
                .text(Names.of(report.getParent()))
                .toBytes();
        return Filing.of(
                Subject.region(Names.of(report.getRegion())),
                prefix(report.getMeasure()) + report.getEpiYear(),
                100 * report.getEpiYear() + report.getEpiWeek(),
                value,
                report.getReportedAt());
    }

    static List<Period<WeeklyCount>> series(Dossier dossier, Measure measure) {
        return dossier.series(
                prefix(measure),
                in -> new WeeklyCount(
                        in.optionalNumber(),
                        in.optionalNumber(),
                        in.flag() ? WeekCalendar.ISO : WeekCalendar.EPI,
                        in.text()));
    }

    static EpiWeek weekOf(Period<WeeklyCount> period) {
        return new EpiWeek(period.number() / 100, period.number() % 100);
    }

    private static String prefix(Measure measure) {
        return Feed.SARI + "/" + measure + "/";
    }

    @Override
    public int compareTo(WeeklyCount other) {
        return ORDER.compare(this, other);
    }
}
