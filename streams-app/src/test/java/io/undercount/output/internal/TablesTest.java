package io.undercount.output.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.findings.AlertDraft;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Severity;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Language;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static JsonNode row(String json) throws IOException {
        return Rows.JSON.readTree(json.replace('\'', '"'));
    }

    @Test
    void hidesASmallCountAndWhatWouldGiveItAway() throws IOException {
        SmallCounts small = new SmallCounts(5);
        assertThat(small.shown(
                        row("{'week':'2024-W03','total':3,'confirmed':0,'expected':9.5,'excess':-6.5,'per_100k':1.5}"),
                        Language.EN))
                .isEqualTo(row(
                        "{'week':'2024-W03','total':'<5','confirmed':0,'expected':9.5,'excess':null,'per_100k':null}"));
        assertThat(small.shown(row("{'total':5,'excess':1.5}"), Language.EN))
                .isEqualTo(row("{'total':5,'excess':1.5}"));
        ObjectNode backlog = Rows.of(new AlertDraft(AlertRule.DATA_QUALITY, "District 2", null, "2024-01-03")
                .until("2024-01-03", true)
                .build(Severity.INFO, false, Code.BACKLOG.with("District 2", 1200, "cases", "2024-01-03", 3)));
        assertThat(small.shown(backlog, Language.EN).path("summary").asText())
                .startsWith("District 2: 1,200 cases on 2024-01-03, after at most <5 a day");
        assertThat(small.shown(backlog, Language.PT).path("summary").asText())
                .startsWith("District 2: 1.200 casos em 2024-01-03, após no máximo <5 por dia");
        assertThat(small.shown(backlog, Language.EN).path("summary_code").isNull())
                .isTrue();
        assertThat(small.hide("3 of 1,003 in 2024-W03, ages 0-4, for 2 weeks"))
                .isEqualTo("<5 of 1,003 in 2024-W03, ages 0-4, for 2 weeks");
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 80, 120})
    void fitsTheTerminalWithTheMainColumnsFirstAndNamesTheRest(int width) {
        ObjectNode row = Rows.JSON.createObjectNode();
        IntStream.range(0, 30).forEach(i -> row.put("other_" + i, i));
        row.put("summary", "word ".repeat(40)).put("region", "North");
        String table = new TerminalTable(width)
                .ofMain(row.propertyStream().map(Map.Entry::getKey).toList(), List.of(row));

        assertThat(table).startsWith("region").contains("No room for", "other_29");
        assertThat(table.split("word", -1)).hasSize(41);
        assertThat(table.lines()).allMatch(line -> line.length() <= width);
    }

    @Test
    void filtersByValueAndNotBySpelling() throws Exception {
        Map<String, List<String>> asked =
                Map.of("per_100k", List.of("1.0"), "alarm", List.of("FALSE"), "week", List.of("2024-W5"));

        assertThat(RowFilter.of(Catalogue.SARI_WEEKS, asked, List.of())
                        .matches(row("{'per_100k':1.0,'alarm':false,'week':'2024-W05'}")))
                .isTrue();
        assertThatThrownBy(() -> RowFilter.of(Catalogue.MUTES, Map.of("rule", List.of("NOPE")), List.of()))
                .hasMessageContaining("rule is one of");
        assertThatThrownBy(() -> RowFilter.of(Catalogue.SARI_WEEKS, Map.of("total", List.of(">5")), List.of()))
                .hasMessage("total is a number");
    }
}
