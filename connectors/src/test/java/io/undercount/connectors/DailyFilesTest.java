package io.undercount.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.schemas.Feed;
import java.time.LocalDate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files for the daily feeds that do not hold what a day's new cases would. */
class DailyFilesTest {
    private static String table(String header, int rows, int step, IntFunction<Object> rest) {
        return IntStream.range(0, rows)
                .mapToObj(i -> "A," + LocalDate.of(2024, 1, 8).plusDays((long) step * i) + "," + rest.apply(i) + "\n")
                .collect(Collectors.joining("", header + "\n", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "week_start, 1, 7, 2024-01-14 7",
        "week_ending, 1, 7, 2024-01-08 7",
        "date, 4, 7, 2024-01-08 7",
        "date, 3, 7, 2024-01-08 1",
        "week_ending, 4, 1, 2024-01-08 1"
    })
    void takesDatesOfOneWeekdayForWeeks(String column, int rows, int step, String first) {
        assertThat(Read.of(Feed.CASES, table("region," + column + ",new_cases", rows, step, i -> 70))
                        .show("date", "days"))
                .startsWith(first);
    }

    @Test
    void leavesWeeklyDatesAloneIfTheUserSaysWhatTheyCover() {
        String weekly = table("region,date,new_cases", 5, 7, i -> 70);
        assertThat(Read.of(Feed.CASES, weekly, "value.days=1").show("days")).containsOnly("1");
        assertThat(Read.of(Feed.CASES, weekly, "gaps=next").show("span")).containsOnly("since_previous");
    }

    @ParameterizedTest
    @CsvSource({"cases,hcw_cases", "new_cases_total,staff_cases", "casos,casos_profissionais_de_saude"})
    void tellsTheWorkersColumnFromThePublics(String all, String workers) {
        String both = table("region,date," + all + "," + workers, 2, 1, i -> "100,4");
        assertThat(Read.of(Feed.HCW, both).show("new_cases")).containsOnly("4");
        assertThat(Read.of(Feed.CASES, both).show("new_cases")).containsOnly("100");
    }

    @ParameterizedTest
    @CsvSource({"staff", "total_staff", "hcw_deaths"})
    void takesNoOtherCountOfWorkersForTheirCases(String column) {
        assertThat(Read.of(Feed.HCW, table("region,date,cases," + column, 2, 1, i -> "4,500"))
                        .show("new_cases"))
                .containsOnly("4");
    }

    @Test
    void takesTheFirstWeeksOfAnEpidemicForNewCases() {
        assertThat(Read.of(Feed.CASES, table("region,date,cases", 20, 1, i -> i % 9 == 4 ? i * i / 2 : 1 + i * i))
                        .show("span"))
                .containsOnly("days");
    }

    @Test
    void asksWhichEndOfItsWeekADateIs() {
        String weekly = table("region,week,new_cases", 5, 7, i -> 70);
        assertThatThrownBy(() -> Read.of(Feed.CASES, weekly)).hasMessageContaining("--periods week-starts");
        assertThat(Read.of(Feed.CASES, weekly, "periods=week-starts").show("date", "days"))
                .startsWith("2024-01-14 7");
        assertThat(Read.of(Feed.CASES, table("region,date,new_cases", 5, 14, i -> 140))
                        .show("span"))
                .containsOnly("since_previous");
    }

    @Test
    void waitsOnlyAWeekForAStratumThatHasEnded() {
        String text = table("region,date,sex,cumulative_cases", 12, 1, i -> "F," + (100 + i)) + "A,2024-01-08,M,50\n";
        assertThat(Read.of(Feed.CASES, text).show("new_cases"))
                .startsWith("150", "null")
                .endsWith("null", "108", "109", "110", "111");
    }

    @Test
    void asksOfATotalThatHasCorrectionsOrSeldomMoves() {
        assertThatThrownBy(() -> Read.of(
                        Feed.CASES, table("region,date,cases", 40, 1, i -> 100 + 10 * i - (i % 12 == 11 ? 12 : 0))))
                .hasMessageContaining("could be running totals");
        assertThatThrownBy(() -> Read.of(Feed.CASES, table("region,date,cases", 90, 1, i -> 1 + i / 25)))
                .hasMessageContaining("could be running totals");
        assertThat(Read.of(Feed.CASES, table("region,date,cases", 90, 1, i -> i % 25 / 24))
                        .show("span"))
                .containsOnly("days");
    }

    @Test
    void takesARunningTotalThatLacksAStratumAsNotKnown() {
        String text = """
                region,date,sex,cumulative_cases
                A,2024-03-01,F,100
                A,2024-03-01,M,100
                A,2024-03-02,M,110
                A,2024-03-03,F,90
                A,2024-03-03,M,105
                """;
        assertThat(Read.of(Feed.CASES, text).show("new_cases")).containsExactly("200", "null", "195");
    }

    @Test
    void neverDropsCasesOfOneIdWhenToldToAddThem() {
        String text = "case_id,region,date\n1,A,2024-03-01\n1,B,2024-03-02\n";
        assertThatThrownBy(() -> Read.of(Feed.HCW, text))
                .hasMessageContaining("an id of its own")
                .hasMessageNotContaining("sum");
        assertThatThrownBy(() -> Read.of(Feed.HCW, text, "duplicates=sum")).hasMessageContaining("cannot be added up");
    }
}
