package io.undercount.connectors.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Measure;
import io.undercount.avro.Mute;
import io.undercount.avro.Severity;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.schemas.internal.AlertCourse;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookTest {
    private static Alert alert(Severity severity, boolean historical) {
        return new Alert(
                "id",
                AlertRule.DATA_QUALITY,
                AlertState.ACTIVE,
                1L,
                severity,
                "A",
                null,
                "2020-01-01",
                "2020-01-01",
                historical,
                "<!channel> & co",
                Map.of());
    }

    /** The test vector that the Standard Webhooks libraries share. */
    @Test
    void signsAsTheStandardSays() {
        SecretKeySpec secret =
                new SecretKeySpec(Base64.getDecoder().decode("MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw"), "HmacSHA256");
        assertThat(Webhook.signature(secret, "msg_p5jXN8AQM9LWM0D4loKWxJek.1614265330.{\"test\": 2432232314}"))
                .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
    }

    @Test
    void keepsTextAsTextInSlack() {
        assertThat(Payload.SLACK.of(
                        List.of(new Notice(alert(Severity.INFO, false), Instant.EPOCH)),
                        true,
                        false,
                        AlertContext.NONE))
                .contains("&lt;!channel&gt; &amp; co");
    }

    @Test
    void givesTeamsACardAndGoogleChatOnlyItsOwnField() throws IOException {
        List<Notice> one = List.of(new Notice(alert(Severity.INFO, false), Instant.EPOCH));
        JsonNode teams = new ObjectMapper().readTree(Payload.TEAMS.of(one, true, false, AlertContext.NONE));
        assertThat(teams.at("/attachments/0/contentType").asText())
                .isEqualTo("application/vnd.microsoft.card.adaptive");
        assertThat(teams.at("/attachments/0/content/body/0/inlines/0/text").asText())
                .endsWith("<!channel> & co");
        assertThat(Payload.GOOGLE_CHAT.of(one, true, false, AlertContext.NONE))
                .isEqualTo("{\"text\":\"ACTIVE INFO DATA_QUALITY: ‹!channel› & co\"}");
        assertThat(new Webhook("chat", Map.of("url", "http://127.0.0.1", "format", "google-chat")).isChat())
                .isTrue();
    }

    @Test
    void letsAnAlertThatWasRaisedUnderAMuteBreakThroughWhenItRises() {
        Mute ofACritical =
                new Mute("A", null, LocalDate.parse("2100-01-01"), null, Instant.EPOCH, null, Severity.CRITICAL);
        Receiver receiver = new Receiver(
                new Webhook("w", Map.of("url", "http://127.0.0.1")),
                new AlertContext(null, region -> List.of(ofACritical), alert -> List.of(), name -> name));

        assertThat(receiver.wants(new Notice(alert(Severity.WARNING, false), Instant.ofEpochSecond(1)), false))
                .isFalse();
        assertThat(receiver.wants(new Notice(alert(Severity.CRITICAL, false), Instant.ofEpochSecond(2)), false))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "rules, data_quality, true",
        "rules, MODEL_GAP, false",
        "regions, B|A, true",
        "regions, B, false",
        "regions, B; A, true",
        "regions, a, true",
        "severity, warning, true",
        "severity, critical, false"
    })
    void filters(String key, String value, boolean wanted) {
        Subscription subscription = new Webhook("w", Map.of("url", "http://127.0.0.1/", key, value)).subscription();
        assertThat(subscription.wants(alert(Severity.WARNING, false))).isEqualTo(wanted);
        assertThat(subscription.wants(alert(Severity.WARNING, true))).isFalse();
    }

    @Test
    void keepsABadUrlOutOfItsError() {
        assertThatThrownBy(() -> new Webhook("w", Map.of("url", "ftp://token")))
                .message()
                .contains("http://")
                .doesNotContain("token");
    }

    @Test
    void tellsOfTheFallOfAnAlertThatBrokeThroughAMute() {
        Mute mute = new Mute();
        mute.setRegion("A");
        mute.setAt(Instant.ofEpochSecond(1));
        mute.setUntil(LocalDate.of(1970, 2, 1));
        Receiver receiver = new Receiver(
                new Webhook("chat", Map.of("url", "http://127.0.0.1/hook", "format", "slack")),
                new AlertContext(null, region -> List.of(mute), alert -> List.of(), name -> name));
        List<Severity> course =
                List.of(Severity.WARNING, Severity.WARNING, Severity.CRITICAL, Severity.WARNING, Severity.INFO);
        List<Integer> told = new ArrayList<>();

        for (int i = 0; i < course.size(); i++) {
            Notice notice = new Notice(alert(course.get(i), false), Instant.ofEpochSecond(10L * i));
            if (receiver.wants(notice, false)) {
                receiver.tell(notice);
                told.add(i);
            }
        }

        assertThat(told).containsExactly(0, 2, 3);
    }

    @ParameterizedTest
    @CsvSource({"INFO, 2024-W47, true", "CRITICAL, 2024-W47, true", "INFO, 2024-W50, false"})
    void letsAMutedOutbreakBreakThroughUnderAnotherRule(String least, String start, boolean told) {
        Mute mute = new Mute();
        mute.setRegion("A");
        mute.setAt(Instant.ofEpochSecond(1));
        mute.setUntil(LocalDate.of(1970, 2, 1));
        AlertCourse before = new AlertCourse();
        Receiver receiver = new Receiver(
                new Webhook("w", Map.of("url", "http://127.0.0.1/hook", "severity", least)),
                new AlertContext(null, region -> List.of(mute), alert -> List.of(before), name -> name));
        Alert excess = Alert.newBuilder(alert(Severity.WARNING, false))
                .setRule(AlertRule.UNEXPLAINED_EXCESS)
                .setMeasure(Measure.cases)
                .setStart("2024-W47")
                .setEnd("2024-W47")
                .build();
        Alert missed = Alert.newBuilder(excess)
                .setAlertId("other")
                .setRule(AlertRule.SARI_UNDER_REPORTING)
                .setSeverity(Severity.CRITICAL)
                .setStart(start)
                .setEnd("2024-W50")
                .build();

        before.add(excess, Instant.ofEpochSecond(10));

        assertThat(receiver.wants(new Notice(excess, Instant.ofEpochSecond(10)), false))
                .isFalse();
        assertThat(receiver.wants(new Notice(missed, Instant.ofEpochSecond(20)), false))
                .isEqualTo(told);
    }

    @Test
    void followsARegionUnderItsNewName() {
        Receiver receiver = new Receiver(
                new Webhook("w", Map.of("url", "http://127.0.0.1/hook", "regions", "Old")),
                new AlertContext(null, region -> List.of(), alert -> List.of(), name -> "A"));

        assertThat(receiver.wants(new Notice(alert(Severity.WARNING, false), Instant.EPOCH), false))
                .isTrue();
    }
}
