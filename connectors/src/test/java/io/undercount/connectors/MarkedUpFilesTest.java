package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.schemas.Feed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that were laid out for people to read, or that were put together from a server's pages. */
class MarkedUpFilesTest {
    private static byte[] workbook(String table, Consumer<Worksheet> layOut) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(file, "test", "1.0")) {
            layOut.accept(filled(book.newWorksheet("Data"), table));
        }
        return file.toByteArray();
    }

    private static Worksheet filled(Worksheet sheet, String table) {
        List<String> rows = table.lines().toList();
        for (int row = 0; row < rows.size(); row++) {
            String[] cells = rows.get(row).split(",", -1);
            for (int column = 0; column < cells.length; column++) {
                if (cells[column].matches("\\d+")) {
                    sheet.value(row, column, Long.valueOf(cells[column]));
                } else if (!cells[column].isEmpty()) {
                    sheet.value(row, column, cells[column]);
                }
            }
        }
        return sheet;
    }

    @Test
    void repeatsMergedLabelsButNoMergedCount() throws IOException {
        byte[] file = workbook("""
                region,parent,epi_year,epi_week,measure,total
                North,East,2024,1,cases,10
                South,,,1,cases,20
                Hills,West,,1,cases,30
                Vale,,,1,cases,
                """, sheet -> {
            sheet.range(1, 1, 2, 1).merge();
            sheet.range(3, 1, 4, 1).merge();
            sheet.range(1, 2, 4, 2).merge();
            sheet.range(3, 5, 4, 5).merge();
        });

        assertThat(Read.of(Feed.SARI, file).show("region", "parent", "epi_year", "total"))
                .containsExactly(
                        "North East 2024 10", "South East 2024 20", "Hills West 2024 30", "Vale West 2024 null");
    }

    @Test
    void doesNotDoubleATotalThatIsMergedOverItsStrata() throws IOException {
        byte[] file = workbook("""
                region,week,measure,total,age_group,confirmed
                A,2024-W01,cases,100,0-64,5
                A,2024-W01,cases,,65+,6
                """, sheet -> sheet.range(1, 3, 2, 3).merge());

        assertThat(Read.of(Feed.SARI, file).show("total")).containsExactly("100", "null");
    }

    @ParameterizedTest
    @ValueSource(strings = {"12¹", "12 ²", "12⁽³⁾", "12①"})
    void readsNoFootnoteAsADigit(String cell) {
        assertThat(Read.of(Feed.CASES, "region,date,new_cases\nA,2024-03-01," + cell)
                        .show("new_cases"))
                .containsExactly("12");
    }

    @Test
    void readsNoRaisedDigitOfExcel() throws IOException {
        byte[] plain = workbook("region,date,new_cases\nA,2024-03-01,MARKED", sheet -> {});
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ZipFile in = ZipFile.builder().setByteArray(plain).get();
                ZipOutputStream out = new ZipOutputStream(file)) {
            for (ZipArchiveEntry part : Collections.list(in.getEntries())) {
                out.putNextEntry(new ZipEntry(part.getName()));
                out.write(new String(in.getInputStream(part).readAllBytes(), UTF_8)
                        .replaceAll(
                                "<t[^>]*>MARKED</t>",
                                "<r><t>12</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>2</t></r>")
                        .getBytes(UTF_8));
            }
        }

        assertThat(Read.of(Feed.CASES, file.toByteArray()).show("new_cases")).containsExactly("12");
    }

    @Test
    void namesASheetThatItLeavesUnread() throws IOException {
        byte[] file = workbook(
                "region,date,new_cases\nA,2024-03-01,5",
                sheet -> filled(
                        sheet.getWorkbook().newWorksheet("2023"),
                        "District,Day,Cases\nA,2023-03-01,7\nA,2023-03-02,8"));

        assertThat(Read.of(Feed.CASES, file).summary().notes()).anyMatch(note -> note.contains("sheet '2023'"));
    }

    @Test
    void readsTheProvisionalColumnsOfAWideTableAndNamesOthers() {
        Read read = Read.of(
                Feed.SARI,
                "District,2024-W01,2024-W02,2024-W03,2024-W04*,2024-W05 (provisional),2024-W06 so far\nNorth,9,3,7,4,5,1\n",
                "value.measure=cases");

        assertThat(read.show("epi_week", "total")).containsExactly("1 9", "2 3", "3 7", "4 4", "5 5");
        assertThat(read.summary().notes()).anyMatch(note -> note.contains("'2024-W06 so far' is not read"));
    }

    @Test
    void skipsSubtotals() {
        assertThat(Read.of(Feed.CASES, """
                                parent,region,date,new_cases
                                East,North,2024-03-01,10
                                East,East Total,2024-03-01,10
                                West,Total Valley,2024-03-01,5
                                West Total,,2024-03-01,5
                                """).show("region")).containsExactly("North", "Total Valley");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'columns':['region','date','new_cases'],'data':[['A','%s',5]]}",
                "{'columns':['region','date','new_cases'],'data':[['A','%s',5]]} {'status':'complete'}",
                "{'page':1,'data':[{'region':'A','date':'%s','new_cases':5}]}",
                "{'region':'A','date':'%s','new_cases':5,'sources':[{'name':'Ministry'}]}"
            })
    void readsEveryLineOfJson(String line) {
        assertThat(Read.of(
                                Feed.CASES,
                                (line + "\n" + line)
                                        .formatted("2024-03-01", "2024-03-02")
                                        .replace('\'', '"'))
                        .show("date"))
                .containsExactly("2024-03-01", "2024-03-02");
    }

    @Test
    void refusesAPageWithOtherColumns() {
        assertThatThrownBy(() -> Read.of(Feed.CASES, """
                        {"columns":["region","date","new_cases"],"data":[["A","2024-03-01",5]]}
                        {"columns":["region","date","new_deaths"],"data":[["A","2024-03-02",1]]}
                        """)).hasMessageContainingAll("f:2", "columns of the first");
    }

    @Test
    void doesNotTakeARenamedPlacesRunningTotalForOneWeek() {
        assertThat(Read.of(Feed.SARI, """
                                region,epi_year,epi_week,measure,total
                                Old,2024,1,cases,100
                                Old,2024,2,cases,200
                                New,2024,3,cases,300
                                New,2024,4,cases,400
                                """, "value.span=cumulative").show("total"))
                .containsExactly("100", "100", "null", "100");
        assertThat(Read.of(Feed.SARI, """
                                region,epi_year,epi_week,measure,total
                                A,2024,1,cases,1
                                A,2024,2,cases,2
                                A,2024,3,cases,3
                                B,2024,2,cases,45
                                B,2024,3,cases,65
                                """, "value.span=cumulative").show("total"))
                .containsExactly("1", "1", "1", "45", "20");
    }

    /** With a pattern replaced in all its parts. */
    private static byte[] rewritten(byte[] workbook, String pattern, String replacement) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ZipFile in = ZipFile.builder().setByteArray(workbook).get();
                ZipOutputStream out = new ZipOutputStream(file)) {
            for (ZipArchiveEntry part : Collections.list(in.getEntries())) {
                out.putNextEntry(new ZipEntry(part.getName()));
                out.write(new String(in.getInputStream(part).readAllBytes(), UTF_8)
                        .replaceAll(pattern, replacement)
                        .getBytes(UTF_8));
            }
        }
        return file.toByteArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        <v>77</v>                                                         | <f>70+7</f><v></v>                                  | has no value
        <c r="C2"[^>]*><v>77                                              | <c r="C2" t="d"><v>2024-03-01T00:00:00              | ordinary Excel workbook
        http://schemas.openxmlformats.org/officeDocument/2006/relationships | http://purl.oclc.org/ooxml/officeDocument/relationships | ordinary Excel workbook
        """)
    void saysHowToSaveAWorkbookThatItCannotRead(String pattern, String replacement, String advice) throws IOException {
        byte[] file = rewritten(workbook("region,date,new_cases\nA,2024-03-01,77", sheet -> {}), pattern, replacement);

        assertThatThrownBy(() -> Read.of(Feed.CASES, file)).hasMessageContaining(advice);
    }

    @Test
    void readsEscapesAndRowsWithoutNumbers() throws IOException {
        byte[] file = workbook(
                "region,date,new_cases\nNorthMARK,2024-03-01,1\n,2024-03-02,2",
                sheet -> sheet.range(1, 0, 2, 0).merge());

        assertThat(Read.of(Feed.CASES, rewritten(rewritten(file, "MARK", "_x000D_"), "<row r=\"\\d+\"", "<row"))
                        .show("region", "new_cases"))
                .containsExactly("North 1", "North 2");
    }
}
