package io.undercount.analysis.daily;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.SeriesContribution;
import io.undercount.avro.DateBasis;
import io.undercount.avro.HcwCase;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** What the report of one worker's case states. Of two that are reported at once, a withdrawal stands, then the later day. */
@SuppressWarnings("EnumOrdinal") // Avro symbols keep their places, as its own encoding needs too.
public record WorkerCase(boolean withdrawn, int day, String region, DateBasis basis, String parent)
        implements Comparable<WorkerCase> {

    private static final String CASE = SeriesContribution.WORKER_CASE;

    /** Starts the name that a line list gives to a place that is not known yet. */
    private static final String NO_COUNTY = "unknown, ";

    private static final Comparator<WorkerCase> ORDER = Comparator.comparing(WorkerCase::withdrawn)
            .thenComparingInt(WorkerCase::day)
            .thenComparing(WorkerCase::region)
            .thenComparing(WorkerCase::basis)
            .thenComparing(WorkerCase::parent);

    /** A case as its region knows it. Its id is {@code reused} if an earlier report gave it another region. */
    record Counted(WorkerCase standing, long firstReported, boolean reused) {}

    public static Filing file(HcwCase report) {
        LocalDate date = report.getDate();
        WorkerCase stated = new WorkerCase(
                report.getWithdrawn(),
                date == null ? 0 : (int) date.toEpochDay(),
                Names.of(report.getRegion()),
                report.getDateBasis(),
                Names.of(report.getParent()));
        Subject subject = new Subject(Subject.Kind.CASE, Names.of(report.getCaseId()));
        return Filing.of(subject, CASE, 0, stated.packInto(new Packer()).toBytes(), report.getReportedAt());
    }

    /** Passes a case to the region that it now stands in, unless it is withdrawn. */
    public static void passOn(Dossier dossier, Function<String, Subject> regions, Findings findings) {
        for (Period<WorkerCase> reports : dossier.series(CASE, WorkerCase::unpack)) {
            WorkerCase standing = reports.standing();
            if (!standing.withdrawn) {
                byte[] value = standing.packInto(Packer.versioned())
                        .number(reports.firstReported())
                        .flag(reports.versions().stream()
                                .map(Period.Version::value)
                                .anyMatch(other -> !other.withdrawn
                                        && !other.region.startsWith(NO_COUNTY)
                                        && !regions.apply(other.region).equals(regions.apply(standing.region))))
                        .toBytes();
                findings.add(new Contribution(
                        regions.apply(standing.region), CASE + dossier.subject().name(), value));
            }
        }
    }

    static List<Counted> in(Dossier region) {
        return region.contributed(CASE).values().stream()
                .map(Unpacker::versioned)
                .map(in -> new Counted(unpack(in), in.number(), in.hasMore() && in.flag()))
                .toList();
    }

    /** A case or two may really have been corrected so, and then this gives zero. */
    static int withReusedIds(List<Counted> cases) {
        int reused = (int) cases.stream().filter(Counted::reused).count();
        return reused >= 3 && 10 * reused >= cases.size() ? reused : 0;
    }

    private Packer packInto(Packer out) {
        return out.flag(withdrawn)
                .number(day)
                .text(region)
                .number(basis.ordinal())
                .text(parent);
    }

    /** Reads the value of a filing. */
    public static WorkerCase unpack(Unpacker in) {
        return new WorkerCase(in.flag(), in.integer(), in.text(), DateBasis.values()[in.integer()], in.text());
    }

    @Override
    public int compareTo(WorkerCase other) {
        return ORDER.compare(this, other);
    }
}
