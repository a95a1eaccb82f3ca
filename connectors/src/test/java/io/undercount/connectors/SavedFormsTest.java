package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.avro.DailyReport;
import io.undercount.schemas.Feed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFormsTest {
    private static final String CLEAN = "region,date,new_cases\nSão Paulo,2020-03-11,1234\nCeará,2020-03-12,\n";
    private static final List<SpecificRecord> EXPECTED =
            Read.of(Feed.CASES, CLEAN).reports();

    private static void assertSame(byte[] file) throws IOException {
        assertThat(Read.of(Feed.CASES, file).reports()).hasSize(2).isEqualTo(EXPECTED);
        assertThat(Read.of(Feed.CASES, gzipped(file, 1)).reports()).isEqualTo(EXPECTED);
    }

    private static byte[] gzipped(byte[] bytes, int times) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            for (int i = 0; i < times; i++) {
                out.write(bytes);
            }
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "X-UTF-32BE-BOM", "windows-1252"})
    void readsAnyUsualEncoding(String charset) throws IOException {
        assertSame(CLEAN.replace(',', '\t').getBytes(Charset.forName(charset)));
    }

    @Test
    void asksForAnEncodingThatItCannotTell() {
        byte[] file = "region,date,new_cases\n武汉,2020-03-11,1\n".getBytes(Charset.forName("GBK"));
        assertThatThrownBy(() -> Read.of(Feed.CASES, file)).hasMessageContainingAll("f:2", "--encoding");
        assertThat(Read.of(Feed.CASES, file, "encoding=gbk").show("region")).containsExactly("武汉");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[%s,%s]", "%s\n%s\n", "{\"notes\": [\"x\"], \"result\": {\"records\": [%s, %s]}}"})
    void readsJson(String form) throws IOException {
        assertSame(form.formatted(
                        "{\"date\":\"2020-03-11\",\"region\":\"São Paulo\",\"new_cases\":1234.000}",
                        "{\"region\":\"Ceará\",\"date\":\"2020-03-12\"}")
                .getBytes(UTF_8));
    }

    private static byte[] workbook(String... sheets) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(file, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "Read me");
            for (String name : sheets) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(0, 0, "A title");
                List.of("region", "date", "new_cases")
                        .forEach(column -> sheet.value(2, 1 + "rdn".indexOf(column.charAt(0)), column));
                sheet.value(3, 1, "São Paulo");
                sheet.value(3, 2, LocalDate.parse("2020-03-11"));
                sheet.value(3, 3, 1234);
                sheet.value(5, 1, "Ceará");
                sheet.value(5, 2, "2020-03-12");
            }
        }
        return file.toByteArray();
    }

    @Test
    void findsTheOneTableOfAWorkbook() throws IOException {
        assertSame(workbook("Data"));
        assertThatThrownBy(() -> Read.of(Feed.CASES, workbook("March", "April")))
                .hasMessageContainingAll("March", "--sheet");
        assertThat(Read.of(Feed.CASES, workbook("March", "April"), "sheet=april")
                        .reports())
                .isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "snappy", "bzip2", "zstandard"})
    void readsAvroContainers(String codec) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (DataFileWriter<DailyReport> out = new DataFileWriter<>(new SpecificDatumWriter<>(DailyReport.class))) {
            out.setCodec(CodecFactory.fromString(codec)).create(DailyReport.getClassSchema(), file);
            for (SpecificRecord report : EXPECTED) {
                out.append((DailyReport) report);
            }
        }
        assertSame(file.toByteArray());
        assertThatThrownBy(() -> Read.of(Feed.CASES, Arrays.copyOf(file.toByteArray(), file.size() - 20)))
                .hasMessageContaining("ends too early");
    }

    static Stream<Arguments> beyondLimits() throws IOException {
        return Stream.of(
                Arguments.of(
                        (CLEAN + "x".repeat(2 * Limits.ROW_CHARS)).getBytes(UTF_8),
                        "f:4: the row's length is over the limit"),
                Arguments.of(("a,".repeat(Limits.COLUMNS + 1) + "\n").getBytes(UTF_8), "columns"),
                Arguments.of("{\"a\":".repeat(100).getBytes(UTF_8), "nesting"),
                Arguments.of(gzipped(new byte[1 << 20], 140), "unpacked size"),
                Arguments.of((CLEAN + "\"A,2020-03-13,1\nB,2020-03-13,1\n").getBytes(UTF_8), "f:4: a quotation mark"),
                Arguments.of(new byte[] {'O', 'b', 'j', 1, 2, -2, -1, -1, -1, 15}, "a block's size"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("beyondLimits")
    void refusesWhatIsBeyondItsLimits(byte[] file, String message) {
        assertThatThrownBy(() -> Read.of(Feed.CASES, file))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContaining(message);
    }
}
