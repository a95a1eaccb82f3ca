package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.stats.Estimate;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is kept of an episode that has been judged: enough to tell whether that still holds, and which series' alert speaks for it. */
final class Sighting {
    /** The episode before it was divided by cause. */
    final Episode whole;

    final Episode episode;

    /** The week in which its excess became clear; -1 if it has not, or the series is the only one. */
    int raised = -1;

    Urgency urgency = Urgency.NO_ALERT;

    /** The other age groups that its alerts have been sent for; null if they have not been sent. */
    @Nullable
    List<String> told;

    /** The paper's mean error before it, and a hash of the errors that it was drawn from. */
    @Nullable
    Estimate meanError;

    long errorsHash;

    /** The most that its alerts say. */
    enum Urgency {
        NO_ALERT,
        /** All are for information. */
        INFO,
        EXCESS,
        UNDER_REPORTING;

        static Urgency of(AlertRule rule, Severity severity) {
            return severity == Severity.INFO ? INFO : rule == AlertRule.SARI_UNDER_REPORTING ? UNDER_REPORTING : EXCESS;
        }

        boolean pages() {
            return compareTo(INFO) > 0;
        }
    }

    Sighting(Episode whole, Episode episode) {
        this.whole = whole;
        this.episode = episode;
    }

    void packInto(Packer out) {
        Stream.of(whole, episode)
                .forEach(each -> out.number(each.start()).number(each.end()).flag(each.open()));
        out.number(raised)
                .text(urgency.name())
                .flag(told != null)
                .list(requireNonNullElse(told, List.of()), out::text)
                .flag(meanError != null);
        if (meanError != null) {
            out.real(meanError.value())
                    .real(meanError.low())
                    .real(meanError.high())
                    .number(errorsHash);
        }
    }

    static Sighting unpack(Unpacker in) {
        Sighting sighting = new Sighting(
                new Episode(in.integer(), in.integer(), in.flag()), new Episode(in.integer(), in.integer(), in.flag()));
        sighting.raised = in.integer();
        sighting.urgency = Urgency.valueOf(in.text());
        boolean told = in.flag();
        List<String> others = in.list(in::text);
        sighting.told = told ? others : null;
        if (in.flag()) {
            sighting.meanError = new Estimate(in.real(), in.real(), in.real());
            sighting.errorsHash = in.number();
        }
        return sighting;
    }
}
