package io.undercount.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CatalogueTest {
    @Test
    void documentsEveryRecordAndField() {
        assertThat(Catalogue.TOPICS).allSatisfy(topic -> {
            assertThat(topic.schema().getDoc()).isNotBlank();
            assertThat(topic.schema().getFields())
                    .allSatisfy(
                            field -> assertThat(field.doc()).as(field.name()).isNotBlank());
        });
    }

    @Test
    void neverLetsReportsOrAlertsExpire() {
        assertThat(Catalogue.INPUTS).extracting(Topic::retention).containsOnly(Topic.Retention.FOREVER);
        assertThat(Catalogue.ALERTS.topic().retention()).isEqualTo(Topic.Retention.FOREVER);
    }

    @Test
    void keepsRegionsWithSlashesApart() {
        assertThat(Keys.of("A/cases", "x")).doesNotStartWith(Keys.prefix("A"));
        assertThat(Keys.parts(Keys.of("50%2F/50", "x"))).containsExactly("50%2F/50", "x");
    }
}
