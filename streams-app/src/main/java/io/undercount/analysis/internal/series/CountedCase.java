package io.undercount.analysis.internal.series;

import io.undercount.analysis.daily.WorkerCase;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Contribution;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import java.util.List;
import java.util.function.Function;

/** A worker's case as its region knows it. Its id is {@code reused} if an earlier report gave it another region. */
public record CountedCase(WorkerCase standing, long firstReported, boolean reused) {
    /** Starts the name that a line list gives to a place that is not known yet. */
    private static final String NO_COUNTY = "unknown, ";

    /** Passes a case to the region that it now stands in, unless it is withdrawn. */
    public static void passOn(SubjectState worker, Function<String, Subject> regions, Findings findings) {
        for (Period<WorkerCase> reports : worker.periods(Observations.CASE, WorkerCase::unpack)) {
            WorkerCase standing = reports.standing();
            if (!standing.withdrawn()) {
                Subject region = regions.apply(standing.region());
                boolean reused = reports.versions().stream()
                        .map(Period.Version::value)
                        .anyMatch(other -> !other.withdrawn()
                                && !other.region().startsWith(NO_COUNTY)
                                && !regions.apply(other.region()).equals(region));
                byte[] value = Observations.pack(standing, Packer.versioned())
                        .number(reports.firstReported())
                        .flag(reused)
                        .toBytes();
                findings.add(new Contribution(
                        region, Observations.CASE + worker.subject().name(), value));
            }
        }
    }

    public static List<CountedCase> in(SubjectState region) {
        return region.contributions().under(Observations.CASE).values().stream()
                .map(Unpacker::versioned)
                .map(in -> new CountedCase(WorkerCase.unpack(in), in.number(), in.hasMore() && in.flag()))
                .toList();
    }

    /** A case or two may really have been corrected so, and then this gives zero. */
    public static int withReusedIds(List<CountedCase> cases) {
        int reused = (int) cases.stream().filter(CountedCase::reused).count();
        return reused >= 3 && 10 * reused >= cases.size() ? reused : 0;
    }
}
