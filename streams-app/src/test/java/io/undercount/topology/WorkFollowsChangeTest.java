package io.undercount.topology;

import static io.undercount.Fixtures.flatYears;
import static io.undercount.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.Fixtures;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Catalogue;
import io.undercount.topology.internal.store.ContributionStore;
import io.undercount.topology.internal.store.ReportStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a change should not read is made unreadable, and the results must be right all the same. */
class WorkFollowsChangeTest {
    private static void spoil(DrivenService service, String store, Predicate<String> keys) {
        assertThat(service.keys(store).stream().filter(keys))
                .isNotEmpty()
                .allSatisfy(key -> service.store(store).put(key, new byte[] {99}));
    }

    private static List<SariReport> inLand(List<SariReport> reports) {
        reports.forEach(report -> report.setParent("Land"));
        return reports;
    }

    @Test
    void readsNoOldReportForANewWeekAndSendsOneRow() {
        List<SariReport> history = flatYears("North", 100);
        List<SariReport> next = Fixtures.weeks("North", "2020-W11", 0, 100);
        try (DrivenService service = new DrivenService(settings())) {
            int sent = service.send(history).settle().count(Catalogue.SARI_WEEKS);
            spoil(service, ReportStore.NAME, key -> !key.contains("2020"));

            OneRuleTest.assertEqual(service.send(next).settle(), settings(), history, next);
            assertThat(service.count(Catalogue.SARI_WEEKS)).isEqualTo(sent + 1);
        }
    }

    @Test
    void readsNoSiblingsYearsForAChildsRevision() {
        List<SariReport> history = new ArrayList<>();
        Stream.of("North", "South", "East").forEach(child -> history.addAll(inLand(flatYears(child, 100))));
        List<SariReport> revision = inLand(Fixtures.weeks("North", "2020-W09", 0, 130));
        try (DrivenService service = new DrivenService(settings())) {
            service.send(history).settle();
            spoil(service, ContributionStore.NAME, key -> key.startsWith("REGION/Land/") && !key.contains("North"));

            OneRuleTest.assertEqual(service.send(revision).settle(), settings(), history, revision);
        }
    }
}
