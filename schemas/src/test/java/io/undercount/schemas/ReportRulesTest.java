package io.undercount.schemas;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportRulesTest {
    private static final Instant NOW = Instant.parse("2026-01-15T00:00:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A  | 2020 | 10 | -1 | 0 | epi | total is negative (-1)
            A  | 2020 | 10 | 5  | 6 | epi | confirmed (6) is above total (5)
            A  | 2020 | 54 | 5  | 0 | epi | week 54 does not exist: epi_week is from 1 to 53
            A  | 2024 | 53 | 5  | 0 | iso | 2024-W53 does not exist in the iso calendar
            A  | 2014 | 53 | 5  | 0 | iso | 2014-W53 does not exist in the iso calendar; the epi calendar has such a week
            A  | 2202 | 10 | 5  | 0 | epi | 2202-W10 lies in the future
            A  | 202  | 10 | 5  | 0 | epi | epi_year has the year 202, which is before 1900
            '' | 2020 | 10 | 5  | 0 | epi | region is empty
            """)
    void saysWhatIsImpossible(
            String region, int year, int week, long total, long confirmed, Calendar calendar, String reason) {
        SariReport report = new SariReport(region, year, week, Measure.cases, total, confirmed, calendar, null, null);
        assertThatThrownBy(() -> ReportRules.check(report, NOW)).hasMessage(reason);
    }

    @Test
    void refusesAPublicationDateThatWouldOutrankAllLaterOnes() {
        Instant mistyped = Instant.parse("2202-01-01T00:00:00Z");
        SariReport report = new SariReport("A", 2020, 1, Measure.cases, 1L, 0L, Calendar.epi, null, mistyped);
        assertThatThrownBy(() -> ReportRules.check(report, NOW)).hasMessageContaining("lies in the future");
    }
}
