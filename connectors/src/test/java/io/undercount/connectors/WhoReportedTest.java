package io.undercount.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.schemas.Feed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The columns that say who reported, under publishers' names. */
class WhoReportedTest {
    private static Read weeks(String column, String first, String second, String... options) {
        return Read.of(
                Feed.SARI,
                "region,week,measure,total,%s\nA,2024-W01,cases,50,%s\nA,2024-W02,cases,20,%s\n"
                        .formatted(column, first, second),
                options);
    }

    @ParameterizedTest
    @CsvSource({
        "coverage,                    1,    0.4,   1.0 null null, 0.4 null null",
        "coverage,                    1.02, 0,     1.02 null null, 0.0 null null",
        "Percent hospitals reporting, 100,  40,    1.0 null null, 0.4 null null",
        "Percent hospitals reporting, 0.9,  0.4,   0.9 null null, 0.4 null null",
        "completeness,                95%,  1%,    0.95 null null, 0.01 null null",
        "hospitals_reporting,         100,  35,    null 100 null, null 35 null",
        "Number of reporting sites,   12,   '',    null 12 null, null null null",
        "sites_expected,              40,   40,    null null 40, null null 40"
    })
    void readsThemByNameAndValue(String column, String first, String second, String firstRead, String secondRead) {
        assertThat(weeks(column, first, second).show("coverage", "sites", "sites_expected"))
                .containsExactly(firstRead, secondRead);
    }

    @Test
    void saysWhatItTookAndCanBeToldNotTo() {
        assertThat(weeks("hospitals_reporting", "9", "3").summary().notes())
                .anyMatch(note -> note.contains("is read as sites"));
        assertThat(weeks("hospitals_reporting", "9", "3", "column.sites=").show("sites"))
                .containsOnly("null");
    }

    @ParameterizedTest
    @CsvSource({"coverage, 0.9, -0.5", "coverage, 0.9, 7", "sites, 9, -5"})
    void rejectsAValueThatCannotBe(String column, String good, String bad) {
        assertThat(weeks(column, good, bad).reasons())
                .singleElement()
                .asString()
                .contains("f:3", column);
    }

    @Test
    void readsThemInADailyFile() {
        assertThat(Read.of(Feed.CASES, "region,date,new_cases,labs_reporting,population\nA,2024-01-01,5,7,9000\n")
                        .show("new_cases", "sites", "population"))
                .containsExactly("5 7 9000");
    }
}
