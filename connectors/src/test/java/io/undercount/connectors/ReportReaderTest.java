package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Feed;
import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class ReportReaderTest {
    private static final Instant NOW = Instant.parse("2026-01-15T00:00:00Z");
    private static final String HEADER = "region,epi_year,epi_week,measure,total,confirmed\n";

    private final List<SpecificRecord> reports = new ArrayList<>();
    private final List<String> rejects = new ArrayList<>();

    private void read(String text) {
        ReportSink sink = ReportSink.of(
                report -> reports.add(report.value()), row -> rejects.add(row.getPlace() + " " + row.getReason()));
        new ReportReader("f.csv", new ReadOptions(Feed.SARI, NOW), sink)
                .read(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    @Test
    void keepsNamibiaAndTellsEmptyFromZero() {
        read("\uFEFF" + HEADER + "NA,2020,1,cases,,0\r\n");
        assertThat(reports)
                .containsExactly(new SariReport("NA", 2020, 1, Measure.cases, null, 0L, Calendar.epi, null, NOW));
    }

    @Test
    void namesEachBadRowByItsLineAndGoesOn() {
        read(HEADER + "A,2020,1,cases,x,0\n\nA,2021,53,cases,1,0\nA,2020,2,flu,1,0\nA,2020\nA,2020,3,deaths,1,0");
        assertThat(rejects)
                .containsExactly(
                        "f.csv:2 total is 'x', not a whole number",
                        "f.csv:4 2021-W53 does not exist in the epi calendar",
                        "f.csv:5 measure is 'flu', not cases or deaths",
                        "f.csv:6 the row has 2 cells, and the header 6");
        assertThat(reports).hasSize(1);
    }

    @Test
    void refusesAFileWithoutItsColumns() {
        assertThatThrownBy(() -> read("region,epi_year,total\n"))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContainingAll("f.csv", "epi_week");
    }

    @Test
    void readsBackWhatTheWriterWrote() {
        SariReport report = new SariReport(
                "São \"Paulo\", SP", 2020, 53, Measure.deaths, 7L, null, Calendar.iso, "BR", NOW.minusMillis(1));
        read(TidyWriter.write(List.of(report)));
        assertThat(reports).containsExactly(report);
    }
}
