package io.undercount.relay.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.cli.AllSettings;
import io.undercount.settings.Settings;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BulletinMailTest {
    private static BulletinMail mail(String key, String value) {
        return new BulletinMail(
                "weekly",
                Map.of(
                        "url",
                        "smtp://127.0.0.1",
                        "from",
                        "a@example.org",
                        "to",
                        "b@example.org",
                        "zone",
                        "America/Sao_Paulo",
                        key,
                        value),
                new Settings(AllSettings.LIST, Map.of()));
    }

    /** 2024-03-05 is a Tuesday, and 08:00 in São Paulo is 11:00 UTC. */
    @ParameterizedTest
    @CsvSource({
        "2024-03-05T10:59:00Z, , false",
        "2024-03-05T11:00:00Z, , true",
        "2024-03-06T11:00:00Z, , false",
        "2024-03-05T12:00:00Z, 2024-03-05T11:00:00Z, false",
        "2024-03-12T10:59:00Z, 2024-03-05T11:00:00Z, false",
        "2024-03-12T11:00:00Z, 2024-03-05T11:00:00Z, true",
        "2024-03-15T00:00:00Z, 2024-03-05T11:00:00Z, true"
    })
    void isDueOnceAWeek(Instant now, Instant lastSent, boolean due) {
        assertThat(mail("day", "Tuesday").isDue(now, lastSent)).isEqualTo(due);
    }

    @Test
    void namesTheKeyThatIsWrong() {
        assertThatThrownBy(() -> mail("time", "8 am")).hasMessage("time must be written like 08:00");
    }
}
