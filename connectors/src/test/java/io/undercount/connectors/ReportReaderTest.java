package io.undercount.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.schemas.Feed;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportReaderTest {
    private static final String HEADER = "region,epi_year,epi_week,measure,total,confirmed\n";
    private static final String DAILY = "region;date;new_cases\n";

    @Test
    void keepsNamibiaAndTellsEmptyFromZero() {
        assertThat(Read.of(Feed.SARI, "\uFEFF" + HEADER + "NA,2020,1,cases,,0\r\n")
                        .reports())
                .containsExactly(new SariReport("NA", 2020, 1, Measure.cases, null, 0L, Calendar.epi, null, null));
    }

    @Test
    void namesEachBadRowByItsLineAndGoesOn() {
        Read read = Read.of(
                Feed.SARI,
                HEADER + "A,2020,1,cases,x,0\n\nA,2021,53,cases,1,0\nA,2020,2,flu,1,0\nA,2020\nA,2020,3,deaths,1,0");
        assertThat(read.reasons())
                .containsExactly(
                        "f:2 total is 'x', not a whole number",
                        "f:4 2021-W53 does not exist in the epi calendar",
                        "f:5 measure is 'flu', not cases or deaths",
                        "f:6 the row has 2 cells, and the header 6");
        assertThat(read.reports()).hasSize(1);
    }

    @Test
    void readsBackWhatTheWriterWrote() {
        SariReport report = new SariReport(
                "São \"Paulo\", SP", 2020, 53, Measure.deaths, 7L, null, Calendar.iso, "BR", Read.NOW.minusMillis(1));
        assertThat(Read.of(Feed.SARI, TidyWriter.write(List.of(report))).reports())
                .containsExactly(report);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2021-03-14",
                "2021/3/14",
                "20210314",
                "14/03/2021",
                "3/14/21",
                "14.03.2021",
                "14 Mar 2021",
                "14-Mar-21",
                "March 14, 2021",
                "14 de março de 2021",
                "14mar2021",
                "2021年3月14日",
                "44269",
                "2021-03-14T23:30:00-05:00",
                "3/14/2021 12:00:00 AM",
                "1615680000000"
            })
    void readsEverySpellingOfADay(String date) {
        assertThat(Read.of(Feed.CASES, DAILY + "A;" + date + ";1").show("date")).containsExactly("2021-03-14");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "1,234|1234",
                "1.234|1234",
                "1 234|1234",
                "1'234|1234",
                "1.234,0|1234",
                "1,234e+03|1234",
                "1234.000|1234",
                "12,34,567|1234567",
                "１２|12",
                "−7|-7",
                "(7)|-7",
                "7-|-7",
                "NaN|null"
            })
    void readsEverySpellingOfACount(String count, String expected) {
        assertThat(Read.of(Feed.CASES, DAILY + "A;2021-03-14;" + count).show("new_cases"))
                .containsExactly(expected);
    }

    @Test
    void letsOtherRowsSettleWhatOneLeavesOpen() {
        assertThat(Read.of(Feed.CASES, DAILY + "A;03/04/2021;2.000\nA;13/04/2021;7")
                        .show("date", "new_cases"))
                .containsExactly("2021-04-03 2000", "2021-04-13 7");
        assertThat(Read.of(Feed.CASES, DAILY + "A;03/04/2021;2.000\nA;03/14/2021;0.000")
                        .show("date", "new_cases"))
                .containsExactly("2021-03-04 2", "2021-03-14 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A;03/04/2021;1 A;04/04/2021;2  | --date-order dmy or mdy | date-order=mdy   | 2021-03-04 1
            A;13/04/2021;1 A;04/14/2021;2  | --date-order            | date-order=dmy   | 2021-04-13 1
            A;2021-04-03;2.000             | --decimal               | decimal=comma    | 2021-04-03 2000
            A;2021-04-03;1 A;2021-04-03;2  | line 2 gives another    | duplicates=last  | 2021-04-03 2
            A;2021-04-03;1 A;2021-04-03;2  | --duplicates            | duplicates=sum   | 2021-04-03 3
            """)
    void refusesWhatIsAmbiguousUntilAnOptionSettlesIt(String rows, String message, String option, String first) {
        String file = DAILY + rows.replace(' ', '\n');
        assertThatThrownBy(() -> Read.of(Feed.CASES, file))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContainingAll("ambiguous", message);
        assertThat(Read.of(Feed.CASES, file, option).show("date", "new_cases"))
                .first()
                .isEqualTo(first);
    }

    @Test
    void takesARowThatComesTwiceAndARevisionThatIsDated() {
        String file = "region,date,new_cases,reported_at\nA,2021-04-03,1,\nA,2021-04-03,1,\nA,2021-04-03,2,2021-05-01";
        assertThat(Read.of(Feed.CASES, file).reports()).hasSize(3);
    }

    @Test
    void skipsTitlesTotalsAndRepeatedHeaders() {
        Read read = Read.of(
                Feed.CASES,
                "Cases by day\n\n Region ;DATE;New cases;\nA;2021-04-03;1;\n;;\nRegion;DATE;New cases\nTotal;;1\n");
        assertThat(read.show("region")).containsExactly("A");
        assertThat(read.summary().skipped()).isEqualTo(2);
        assertThat(read.rejects()).isEmpty();
    }

    @Test
    void mapsAnyOtherTable() {
        Read read = Read.of(
                Feed.SARI,
                "UF,semana,sexo,n\n35,2020-03-11,Total,9\n35,2020-03-11,F,4\n",
                "column.region=UF",
                "column.week=semana",
                "column.total=n",
                "value.measure=deaths",
                "keep.sexo=total",
                "places=brazil");
        assertThat(read.show("region", "epi_week", "measure", "total")).containsExactly("BR-SP 11 deaths 9");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "region,epi_year,measure,total|lacks epi_week",
                "region,date,new_cases|for the cases feed",
                "region,epi_year,epi_week,measure,total,Total|twice",
                "''|empty"
            })
    void refusesAFileWithoutItsColumns(String header, String message) {
        assertThatThrownBy(() -> Read.of(Feed.SARI, header))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContaining(message);
    }
}
