package io.undercount.analysis;

import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.Fixtures;
import io.undercount.analysis.daily.DailyFeeds;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Dossier;
import io.undercount.analysis.ledger.Filing;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.sari.SariAnalysis;
import io.undercount.analysis.sentinel.SentinelAnalysis;
import io.undercount.avro.Inventory;
import io.undercount.avro.SariReport;
import io.undercount.avro.SariWeek;
import io.undercount.schemas.Catalogue;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A program that was written against a release, with the classes that are now facades. */
@SuppressWarnings("deprecation")
class ReleasedClassesTest {
    private static final LocalDate TODAY = LocalDate.of(2020, 3, 1);

    private static Dossier dossierOf(String region, List<?> reports) {
        Dossier dossier = new Dossier(Subject.region(region));
        for (Object report : reports) {
            Filing filing = Analysis.file(Fixtures.report(report));
            dossier.chunks()
                    .computeIfAbsent(filing.chunk(), name -> new Chunk())
                    .add(filing);
        }
        return dossier;
    }

    @Test
    void sumsAParentFromTheContributionsThatTheProgramPassesOn() {
        Analysis analysis = new Analysis(settings());
        Dossier parent = new Dossier(Subject.region("Land"));
        for (String child : List.of("North", "South")) {
            List<SariReport> reports = Fixtures.weeks(child, "2019-W52", 0, 10, 20, 30);
            reports.forEach(report -> report.setParent("Land"));
            analysis.analyse(dossierOf(child, reports), TODAY, Catalogue.KINDS).contributions().stream()
                    .filter(contribution -> contribution.to().equals(parent.subject()))
                    .forEach(contribution -> parent.contributions().put(contribution.name(), contribution.value()));
        }

        assertThat(analysis.analyse(parent, TODAY, Catalogue.KINDS).rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getTotal)
                .containsExactly(20L, 40L, 60L);
    }

    @Test
    void runsOneMethodAlone() {
        Findings findings = new Findings(Catalogue.KINDS);
        DailyFeeds daily =
                new DailyFeeds(dossierOf("North", Fixtures.days(Catalogue.CASES, "North", "2020-01-01", 4, 5)));

        new SentinelAnalysis(settings()).analyse(daily, findings);
        new SariAnalysis(settings())
                .analyse(
                        dossierOf("North", Fixtures.weeks("North", "2020-W01", 0, 7, 8)),
                        daily::reportedUpTo,
                        findings);

        assertThat(findings.rows(Catalogue.SARI_WEEKS))
                .extracting(SariWeek::getTotal)
                .containsExactly(7L, 8L);
        assertThat(findings.rows(Catalogue.INVENTORIES))
                .extracting(Inventory::getConfirmed)
                .endsWith(4.0, 5.0);
    }
}
