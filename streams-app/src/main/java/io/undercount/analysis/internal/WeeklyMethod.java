package io.undercount.analysis.internal;

import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.ReportedTotals;
import io.undercount.analysis.sari.SariAnalysis;
import io.undercount.avro.Measure;
import io.undercount.schemas.Feed;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** The SARI method, with a job for each measure, since its age groups share their alerts. Its estimates also read the region's daily cases. */
final class WeeklyMethod implements Method {
    private final List<Job> jobs;

    WeeklyMethod(Settings settings, Aliases aliases) {
        SariAnalysis analysis = new SariAnalysis(settings);
        jobs = Stream.of(Measure.values())
                .map(measure -> new Job(
                        "sari-" + measure,
                        series -> series.measure() == measure || series.feed() == Feed.CASES,
                        (data, findings) -> analysis.analyse(
                                data.dossier(), measure, new DailyTotals(data), aliases::region, findings)))
                .toList();
    }

    /** The daily feeds are read only if an episode asks for them. */
    private record DailyTotals(SubjectData data) implements ReportedTotals {
        @Override
        public double upTo(Measure measure, LocalDate day) {
            return data.daily().reportedUpTo(measure, day);
        }

        @Override
        public boolean isWholeUpTo(Measure measure, LocalDate day) {
            return data.daily().isWholeUpTo(measure, day);
        }
    }

    @Override
    public List<Job> jobs(Subject subject) {
        return subject.kind() == Subject.Kind.REGION ? jobs : List.of();
    }
}
