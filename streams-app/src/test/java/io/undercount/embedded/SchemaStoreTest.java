package io.undercount.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaStoreTest {
    private static final Schema FIRST =
            SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
    private static final Schema WITH_OPTIONAL =
            SchemaBuilder.record("R").fields().requiredInt("a").optionalInt("b").endRecord();
    private static final Schema WITH_REQUIRED =
            SchemaBuilder.record("R").fields().requiredInt("a").requiredInt("c").endRecord();

    @TempDir
    private Path folder;

    private SchemaStore open() {
        return new SchemaStore(folder.resolve("schemas.json"));
    }

    @Test
    void keepsIdsAcrossRestartsAndSubjects() {
        open().register("s", FIRST);
        open().register("s", WITH_OPTIONAL);
        assertThat(open().register("t", WITH_OPTIONAL).id()).isEqualTo(2);
        assertThat(open().register("s", FIRST).version()).isEqualTo(1);
        assertThat(open().versions("s")).hasSize(2);
    }

    @Test
    void refusesASchemaThatCannotReadTheLastOneUnlessToldOtherwise() {
        open().register("s", FIRST);
        assertThatThrownBy(() -> open().register("s", WITH_REQUIRED))
                .hasMessageContaining("READER_FIELD_MISSING_DEFAULT_VALUE");
        open().setLevel("s", Compatibility.FORWARD);
        assertThat(open().register("s", WITH_REQUIRED).version()).isEqualTo(2);
    }

    @Test
    void leavesAFileOfALaterFormatAlone() throws IOException {
        Files.writeString(folder.resolve("schemas.json"), "{\"format\": 2}");
        assertThatThrownBy(this::open).hasMessageContaining("has format 2");
    }
}
