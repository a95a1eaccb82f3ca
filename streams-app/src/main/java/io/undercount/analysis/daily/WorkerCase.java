package io.undercount.analysis.daily;

import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.Dossiers;
import io.undercount.analysis.internal.series.CountedCase;
import io.undercount.analysis.internal.series.Observations;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.DateBasis;
import io.undercount.avro.HcwCase;
import java.util.Comparator;
import java.util.function.Function;

/** What the report of one worker's case states. Of two that are reported at once, a withdrawal stands, then the later day. */
@SuppressWarnings("EnumOrdinal") // Avro symbols keep their places, as its own encoding needs too.
public record WorkerCase(boolean withdrawn, int day, String region, DateBasis basis, String parent)
        implements Comparable<WorkerCase> {

    private static final Comparator<WorkerCase> ORDER = Comparator.comparing(WorkerCase::withdrawn)
            .thenComparingInt(WorkerCase::day)
            .thenComparing(WorkerCase::region)
            .thenComparing(WorkerCase::basis)
            .thenComparing(WorkerCase::parent);

    /** @deprecated It gives a {@link Filing}. */
    @Deprecated
    public static Filing file(HcwCase report) {
        return Filing.of(Observations.of(report));
    }

    /** @deprecated It takes a {@link Dossier}. */
    @Deprecated
    public static void passOn(Dossier dossier, Function<String, Subject> regions, Findings findings) {
        CountedCase.passOn(Dossiers.stateOf(dossier), regions, findings);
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
