package io.undercount.api.access;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.Fixtures;
import io.undercount.settings.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
    @ParameterizedTest
    @ValueSource(strings = {"regions", "parents"})
    void doesNotTakeAnEmptyLimitForNone(String limit) {
        Settings settings = Fixtures.settings(
                "access.key.lab.secret=0123456789abcdef", "access.key.lab.roles=feed", "access.key.lab." + limit + "=");

        assertThatThrownBy(() -> new Access(settings)).hasMessageContaining("access.key.lab." + limit + " is empty");
    }
}
