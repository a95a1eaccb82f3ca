package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatsIT {
    private static double total(JsonNode rows, String region, String field) {
        double[] counts = Json.where(rows, "region", region).stream()
                .filter(row -> row.hasNonNull(field))
                .mapToDouble(row -> row.get(field).asDouble())
                .toArray();
        assertThat(counts).as("the known counts of " + region).isNotEmpty();
        return DoubleStream.of(counts).sum();
    }

    /** The totals are the files' last running totals, or their columns as pandas sums them. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jhu_time_series_covid19_confirmed_global.csv | France          | 2742349
            jhu_time_series_covid19_confirmed_global.csv | China           | 68149
            jhu_time_series_covid19_confirmed_global.csv | South Korea     | 67999
            who_global_2020-07.csv                       | Italy           | 239410
            who_global_2020-09.csv                       | Namibia         | 183
            who_global_weekly.csv                        | Afghanistan     | 39192
            owid-covid-data.csv                          | Spain           | 235290
            owid-covid-data.csv                          | World           | 5273572
            ecdc_daily.csv                               | Namibia         | 196
            ecdc_daily.csv                               | Spain           | 249271
            nyt_us-states.csv                            | US-GA           | 25431
            nyt_us-states.csv                            | United States   | 351478
            HIST_PAINEL_COVIDBR_06jul2021_excerpt.csv    | Brazil          | 297874
            HIST_PAINEL_COVIDBR_06jul2021_excerpt.csv    | BR-RO           | 4370
            HIST_PAINEL_COVIDBR_06jul2021_excerpt.csv    | São Paulo, BR-SP | 11037
        sciensano_cases_agesex_excerpt.csv           | Antwerpen       | 2160
        mhlw_newly_confirmed_cases_daily_excerpt.csv | Tokyo           | 60296
            """)
    void keepsTheTotalsOfDailyFiles(String file, String region, double cases) {
        assertThat(total(
                        Json.of("analyze", "inventories", "--cases", Needs.data("formats/" + file)),
                        region,
                        "confirmed"))
                .isCloseTo(cases, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({
        "cdc_weekly_deaths_excerpt.csv, US-NYC, 106099",
        "infogripe_estados_serie_2026_excerpt.csv, BR-SP, 39414",
        "infogripe_serie_temporal_2021-01-20_excerpt.csv, Brazil, 0",
        "infogripe_capitais_2026_excerpt.csv, 'SAO PAULO, BR-SP', 13969",
        "infogripe_estados_fx_etaria_2026_excerpt.csv, BR-SP, 53472",
        "erviss_sari_tests_excerpt.csv, Malta, 2601",
        "cdc_ilinet_states_excerpt.csv, Maine, 56382",
        "who_flunet_excerpt.csv, United States, 2984488",
        "eurostat_demo_r_mwk_ts_excerpt.tsv, SE, 1891581",
        "world_mortality_excerpt.csv, Australia, 139402"
    })
    void keepsTheTotalsOfWeeklyFiles(String file, String region, double total) {
        JsonNode weeks = Json.of("analyze", "sari-weeks", "--sari", Needs.data("formats/" + file));

        assertThat(total(weeks, region, "total")).isEqualTo(total);
    }

    @Test
    void readsEachPathogenAndFilesNoCapitalAsItsState() {
        assertThat(total(
                        Json.of("analyze", "sari-weeks", "--sari", Needs.data("formats/erviss_sari_tests_excerpt.csv")),
                        "Malta",
                        "confirmed"))
                .isEqualTo(130);
        assertThat(Json.where(
                                Json.of(
                                        "analyze",
                                        "pathogen-weeks",
                                        "--sari",
                                        Needs.data("formats/who_flunet_excerpt.csv")),
                                "pathogen",
                                "influenza")
                        .stream()
                        .mapToLong(week -> week.path("confirmed").asLong())
                        .sum())
                .isEqualTo(406_017);
        assertThat(Json.where(
                        Json.of(
                                "analyze",
                                "sari-weeks",
                                "--sari",
                                Needs.data("formats/infogripe_capitais_2026_excerpt.csv")),
                        "region",
                        "BR-SP"))
                .isEmpty();
    }

    @Test
    void refusesRatesWithoutAPopulation() {
        Program.Ended refused = Program.undercount("inspect", Needs.data("formats/erviss_sari_rates_excerpt.csv"))
                .end();

        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("rates, not counts");
    }

    @ParameterizedTest
    @CsvSource({
        "eurostat_demo_r_mwk_ts_excerpt.tsv, sari, sari-weeks, m.properties",
        "erviss_sari_tests_excerpt.csv, sari, pathogen-weeks, m.properties",
        "sciensano_cases_agesex_excerpt.csv, cases, inventories, m.yml"
    })
    void writesAMappingThatReadsTheSame(String name, String feed, String kind, String mappingName) {
        Path file = Needs.data("formats/" + name);
        Path mapping = Scratch.folder().resolve(mappingName);

        assertThat(Json.of("inspect", file, "--mapping", mapping)
                        .get(0)
                        .path("feed")
                        .asText())
                .isEqualTo(feed);
        assertThat(Json.of("analyze", kind, "--" + feed, file, "--mapping", mapping))
                .isEqualTo(Json.of("analyze", kind, "--" + feed, file));
    }

    @Test
    void refusesTheExtractThatMixesCasesAndDeathsUntilToldWhichAreWanted() {
        Path file = Needs.data("formats/infogripe_extract_2020-05-28.csv");
        Program.Ended refused =
                Program.undercount("load", "--dry-run", "--sari", file).end();
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("ambiguous", "cases and then deaths", "--duplicates");
        assertThat(Json.of("analyze", "sari-weeks", "--sari", file, "--duplicates", "last", "--value", "measure=deaths")
                        .valueStream()
                        .toList())
                .isEqualTo(Json.where(
                        Json.of("analyze", "sari-weeks", "--sari", Needs.data("brazil/infogripe_2020-05-28.csv")),
                        "measure",
                        "deaths"));
    }

    @Test
    void givesTheSameDaysWhenARunningTotalArrivesInPieces() {
        Path file = Needs.data("formats/nyt_us-states.csv");
        List<String> lines = Scratch.read(file).lines().toList();
        Path early = Scratch.file("early.csv", lines.subList(0, 150));
        Path late = Scratch.file(
                "late.csv",
                Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(150)).toList());
        assertThat(Json.of("analyze", "inventories", "--cases", late, "--cases", early))
                .isEqualTo(Json.of("analyze", "inventories", "--cases", file));
    }

    @Test
    void givesThePapersTableFromInfoGripesOwnLayout() throws IOException {
        Path file = Scratch.folder().resolve("dados_semanais.csv.gz");
        try (PrintWriter out = new PrintWriter(
                new GZIPOutputStream(Files.newOutputStream(file)), false, StandardCharsets.ISO_8859_1)) {
            out.println(
                    "data de publicação;Unidade da Federação;Tipo;dado;escala;sexo;Ano epidemiológico;Semana epidemiológica;SARS-CoV-2;Total reportado até a última atualização");
            for (Map<String, String> row : Scratch.table(Needs.data("brazil/infogripe_2020-05-28.csv"))) {
                String state = "2020-05-28;" + row.get("region").substring(3);
                String measure = row.get("measure").equals("cases") ? "srag" : "obito";
                String week = ";" + row.get("epi_year") + ";" + row.get("epi_week") + ";";
                String total = String.format(Locale.GERMANY, "%.6e", Double.valueOf(row.get("total")));
                out.println(
                        state + ";Estado;" + measure + ";casos;Total" + week + row.get("confirmed") + ",0;" + total);
                out.println(state + ";Estado;" + measure + ";casos;F" + week + "1;2");
                out.println(state + ";Estado;" + measure + ";incidência;Total" + week + "0,25;1,125");
                out.println(state + ";Estado;" + measure + "covid;casos;Total" + week + "3;3");
                out.println("2020-05-28;Brasil;País;" + measure + ";casos;Total" + week + "4;5");
            }
        }
        PaixaoTables.assertMatch(
                Json.of("analyze", "sari-estimates", "--sari", file, "--set", Outbreak.RUPTURE),
                Json.of("analyze", "sari-weeks", "--sari", file));
    }
}
