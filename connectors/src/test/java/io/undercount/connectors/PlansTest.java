package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.undercount.avro.DailyReport;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.connectors.internal.plan.Planner;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans that a table's values confirm, amend or refuse. In the texts, a slash with spaces around it ends a line. */
class PlansTest {
    private static Read read(Feed feed, String table, String... options) {
        return Read.of(feed, ShapesTest.lines(table), options);
    }

    /** Gives each question its first answer, until the table is read. */
    private static Read following(Feed feed, String table) {
        Map<String, String> options = new HashMap<>();
        while (true) {
            try {
                return read(
                        feed,
                        table,
                        options.entrySet().stream().map(Object::toString).toArray(String[]::new));
            } catch (Question question) {
                int before = options.size();
                question.doubts()
                        .forEach(doubt -> options.putAll(doubt.choices().get(0)));
                assertThat(options).hasSizeGreaterThan(before);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            epi_week,disease,count_of_cases / 2022-W01,Dengue,101 / 2022-W01,Mumps,6                          | NAME 2022 1 epi 101
            år,Antal_intensivvårdade_vecka,veckonummer,Region,Antal_fall_vecka / 2020,3,40,N,70 / 2020,9,41,N,90 / 2020,5,42,N,80 | N 2020 40 iso 70 / N 2020 41 iso 90 / N 2020 42 iso 80
            Year,Week,From,To,AB / 2020,52,20/12/2020,26/12/2020,11 / 2021,1,27/12/2020,02/01/2021,12         | NAME 2020 52 epi 11 / NAME 2020 53 epi 12
            region,year,week,measure,total,days / N,2020,52,deaths,9,7 / N,2020,53,deaths,4,4 / N,2021,0,deaths,3,3 / N,2021,1,deaths,8,7 / N,2021,2,deaths,8,7 / N,2021,3,deaths,2,2 | N 2020 52 iso 9 / N 2020 53 iso 7 / N 2021 1 iso 8 / N 2021 2 iso 8
            region,iso_year,iso_week,measure,total / N,2015,10,cases,40                                       | N 2015 10 iso 40
            COUNTRY,MMWR_YEAR,MMWR_WEEK,ISO_YEAR,ISO_WEEK,SPEC_PROCESSED_NB / N,2015,9,2015,10,40             | N 2015 10 iso 40
            PopCode,Area,Year,Week,Deaths / AAA,1,2015,52,10 / AAA,1,2015,53,11                               | AAA 2015 52 iso 10 / AAA 2015 53 iso 11
            region,year,week,to,measure,total / N,2020,3,0020-01-18,cases,4 | N 2020 3 epi 4
            dataelement,period,orgunit,value / x,2026W1,N,5 / x,2026W2,N,6                                    | N 2026 1 iso 5 / N 2026 2 iso 6
            pe,ou,value / 2026WedW1,N,5 / 2026SatW2,N,6                                                       | N 2026 1 iso 5 / N 2026 3 iso 6
            Week number,,1,2,3,4,5 / Week ended,,2020-01-03,2020-01-10,2020-01-17,2020-01-24,2020-01-31 / ,Persons,,,,, / ,0-64,1,1,1,1,1 / ,65+,2,2,2,2,2 / ,By region,,,,, / X1,N,1,,,, / X2,S,2,,,, | N 2020 1 epi 1 / S 2020 1 epi 2
            """)
    void leadsToTheRightWeeks(String table, String reports) {
        Read read = following(Feed.SARI, table);

        assertThat(read.show("region", "epi_year", "epi_week", "calendar", "total").stream()
                        .filter(report -> !report.endsWith("null")))
                .containsExactly(reports.split(" / "));
        assertThat(read.rejects()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            region,date,new_cases / N,2023-12-31T23:00:00.000Z,100 / N,2024-06-30T22:00:00.000Z,10            | N 2024-01-01 100 / N 2024-07-01 10
            region,date,new_cases / N,2024-01-01T05:00:00Z,100                                                | N 2024-01-01 100
            date,YYYYMMDD,East,West / 2021-03-05,20210305,9,1 / 2021-03-06,20210306,2,1 / 2021-03-07,20210307,5,0 | East 2021-03-05 9 / West 2021-03-05 1 / East 2021-03-06 2 / West 2021-03-06 1 / East 2021-03-07 5 / West 2021-03-07 0
            date,Antal_fall,Norr,Söder / 2020-10-01,30,10,20                                                  | Norr 2020-10-01 10 / Söder 2020-10-01 20
            geo_value,signal,time_value,value / pa,confirmed_incidence_num,20210305,7                         | pa 2021-03-05 7
            state,date,number,ab / N,2021-03-01,3550308,1 / N,2021-03-02,3550308,0 / N,2021-03-03,3550308,2 / N,2021-03-04,3550308,0 | N 2021-03-01 1 / N 2021-03-02 0 / N 2021-03-03 2 / N 2021-03-04 0
            """)
    void leadsToTheRightDays(String table, String reports) {
        assertThat(following(Feed.CASES, table).show("region", "date", "new_cases"))
                .containsExactly(reports.split(" / "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            week_end_date,Region,case_7d_avg / 2023-01-01,N,100                      | calendar=iso | only means
            week_end_date,Region,case_7d_avg / 2023-01-01,N,100                      | column.total=#3     | daily means
            state,week,SARI cases,x / N,2023-W01,,1                                  | column.total=#3     | no count was read
            state,week,when / N,2021-W01,20210105 / N,2021-W02,20210112 / N,2021-W03,20210119                                   | column.total=when | holds periods
            pe,ou,value / 2026BiW1,N,5                                               | calendar=iso | fortnights
            DS_UF_SIGLA,epiyear,epiweek,fx_etaria,SRAG / SP,2024,1,Total,5           | calendar=epi        | lacks measure
            """)
    void refusesWhatItsValuesDoNotBearOut(String table, String option, String cause) {
        assertThatThrownBy(() -> read(
                        Feed.SARI, table, option, cause.contains("measure") ? "places=brazil" : "value.measure=cases"))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContaining(cause);
    }

    private static String days(String header, IntFunction<String> cells) {
        return IntStream.range(0, 24)
                .mapToObj(day -> " / N," + LocalDate.of(2020, 3, 1).plusDays(day) + "," + cells.apply(day))
                .collect(Collectors.joining("", header, ""));
    }

    @Test
    void addsUpNoDailyRunningTotalsIntoWeeks() {
        Read totals = read(Feed.SARI, days("state,date,cases", day -> String.valueOf(day + 1)));
        Read mixed = read(Feed.SARI, days("state,date,new cases,deaths", day -> day % 2 + "," + (day + 1)));

        assertThat(totals.show("epi_week", "total")).containsExactly("10 7", "11 7", "12 7");
        assertThat(mixed.show("measure")).containsOnly("cases");
    }

    @Test
    void refusesATableThatGivesNoReport() {
        assertThatThrownBy(() ->
                        read(Feed.SARI, "state,date,new cases / N,2020-03-03,1 / N,2020-03-04,2 / N,2020-03-05,0"))
                .hasMessageContaining("none of its rows");
    }

    @Test
    void leavesAnotherSendersPlanAsideWhereNoneIsNeeded() {
        String table = "state,week,cases\nN,2022-W01,100\nN,2022-W02,120";
        Summary first = read(Feed.SARI, table, "value.span=cumulative").summary();
        try (Planner planner = new Planner(Document.of("f", table.getBytes(UTF_8)), Feed.SARI);
                Reading reading = ReportReader.read(
                        planner,
                        ReadOptions.NONE,
                        List.of(new KeptPlan(first.planKey(), first.mapping(), "f", "1", false)),
                        Read.NOW)) {
            assertThat(reading.summary().mapping()).doesNotContainKey("value.span");
        }
        assertThat(KeptPlan.stemOf("clinic_2004.csv")).isNotEqualTo(KeptPlan.stemOf("clinic_2011.csv"));
    }

    @Test
    void findsTheIndicatorOfATranslation() {
        assertThat(read(
                                Feed.SARI,
                                "state,week,disease,n / N,2022-W01,Dengue,101 / N,2022-W01,Mumps,6",
                                "translate.indicator.Dengue=total",
                                "value.measure=cases")
                        .show("total"))
                .containsExactly("101");
    }

    @Test
    void offersNoChoiceThatLeadsNowhere() {
        Question question = catchThrowableOfType(
                Question.class,
                () -> read(Feed.SARI, "state,week,ab,cd / N,2022-W01,-4,6 / N,2022-W02,-5,7", "value.measure=cases"));

        assertThat(question.answers()).containsExactly(List.of("--column", "total=cd"));
    }

    @Test
    void offersZerosForAbsentRows() {
        String table =
                "region,week,measure,total,age_group / N,2016-W01,cases,2,0-4 / N,2016-W01,cases,2,5+ / N,2016-W02,cases,2,5+ / N,2016-W03,cases,2,5+ / N,2016-W04,cases,2,5+ / N,2016-W04,cases,1,0-4";

        assertThat(read(Feed.SARI, table).summary().notes()).anyMatch(note -> note.contains("--gaps zero"));
        assertThat(read(Feed.SARI, table, "gaps=zero").show("age_group", "epi_week", "total"))
                .hasSize(8)
                .contains("0-4 2 0", "0-4 3 0");
    }

    /** Each has far more rows than the sample, in an order that hides its shape from the first. */
    @ParameterizedTest
    @ValueSource(strings = {"region,parent,date,new_cases,sex", "town,state,date,confirmed,sex"})
    void readsALargeTableTwiceAtMost(String header) throws IOException {
        StringBuilder table = new StringBuilder(header);
        for (String sex : List.of("F", "M", "Total")) {
            for (int town = 0; town < 100; town++) {
                for (int day = 1; day <= 100; day++) {
                    table.append("\nT%d,S%d,%s,%d,%s"
                            .formatted(
                                    town % 99,
                                    town / 60,
                                    LocalDate.of(2024, 1, 1).plusDays(day),
                                    sex.equals("Total") ? 2 * day + 1 : day,
                                    sex));
                }
            }
        }
        try (Planner planner = new Planner(Document.of("f", table.toString().getBytes(UTF_8)), Feed.CASES);
                Reading reading = ReportReader.read(planner, ReadOptions.NONE, List.of(), Read.NOW)) {
            Map<String, Long> last = new HashMap<>();
            reading.replay(ReportSink.of(
                    report -> last.merge(report.region(), ((DailyReport) report.value()).getNewCases(), Math::max),
                    row -> {}));

            assertThat(last)
                    .hasSize(100)
                    .containsEntry("T0, S0", 201L)
                    .containsEntry("T0, S1", 201L)
                    .containsEntry("T98", 201L);
            assertThat(reading.summary().mapping().get("value.span"))
                    .isEqualTo(header.startsWith("town") ? "cumulative" : null);
            assertThat(planner.draft().orElseThrow().profile().passes()).isEqualTo(2);
        }
    }

    @Test
    void reusesAKeptPlanButNotAnotherFilesRegion() {
        Summary first = read(Feed.CASES, "Tag,ab,cd / 13/03/2024,5,1", "column.new_cases=cd", "value.region=North")
                .summary();
        List<KeptPlan> plans =
                List.of(new KeptPlan(first.planKey(), first.mapping(), "north-2024-03-13.csv", "1", true));
        Function<String, List<String>> next = name -> {
            try (Planner planner =
                            new Planner(Document.of(name, "Tag,ab,cd\n01/04/2024,6,2".getBytes(UTF_8)), Feed.CASES);
                    Reading reading = ReportReader.read(planner, ReadOptions.NONE, plans, Read.NOW)) {
                List<String> reports = new ArrayList<>();
                reading.replay(ReportSink.of(
                        report -> reports.add(report.region() + " " + report.period() + " "
                                + ((DailyReport) report.value()).getNewCases()),
                        row -> {}));
                return reports;
            }
        };

        assertThat(next.apply("north-2024-04-01.csv")).containsExactly("North 2024-04-01 2");
        assertThatThrownBy(() -> next.apply("south-2024-04-01.csv")).hasMessageContaining("lacks region");
    }
}
