package io.undercount.connectors.webhook;

import io.undercount.avro.Alert;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.connectors.internal.DeliveryState;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts messages until they are taken. What is refused for its content is shortened, then split, and at last set aside.
 *
 * @param pause waits, and says whether to go on
 */
record Delivery(Webhook webhook, AlertContext context, DeliveryState state, Predicate<Duration> pause) {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookSink.class);
    private static final Duration FIRST_WAIT = Duration.ofMillis(500);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    /** A wrong Retry-After must not silence a webhook for good. */
    private static final Duration LONGEST_ASKED_WAIT = Duration.ofDays(1);
    /** Slack takes one message a second. */
    private static final Duration CHAT_PACE = Duration.ofSeconds(1);

    private static final int TRIES_OF_A_DIGEST = 2;
    private static final int TRIES_OF_ONE = 4;

    /** Hands on each notice that was taken. False if it was broken off. */
    boolean send(List<Notice> notices, Consumer<Notice> taken) throws InterruptedException {
        int objections = 0;
        for (int failures = 0; objections < (notices.size() > 1 ? TRIES_OF_A_DIGEST : TRIES_OF_ONE); failures++) {
            Webhook.Refusal refusal =
                    webhook.post(notices, objections > 0, context).orElse(null);
            if (refusal == null) {
                state.movedOn();
                notices.forEach(taken);
                return true;
            }
            state.failed();
            objections += refusal.isOfContent() ? 1 : 0;
            if (!pause.test(waitAfter(refusal, failures))) {
                return false;
            }
        }
        if (notices.size() > 1) {
            int half = notices.size() / 2;
            return send(notices.subList(0, half), taken)
                    && pause.test(pace())
                    && send(notices.subList(half, notices.size()), taken);
        }
        Alert alert = notices.get(0).alert();
        LOG.error(
                "The webhook {} will not take message {} of the alert {}, which is set aside",
                webhook.name(),
                alert.getSequence(),
                Text.quoted(alert.getAlertId()));
        state.setOneAside();
        state.movedOn();
        return true;
    }

    Duration pace() {
        return webhook.isChat() ? CHAT_PACE : Duration.ZERO;
    }

    private Duration waitAfter(Webhook.Refusal refusal, int failures) {
        if (refusal.isFinal()) {
            LOG.error(
                    "The webhook {} answered 410 Gone, and gets no more calls until the service is restarted",
                    webhook.name());
            return ChronoUnit.MILLENNIA.getDuration();
        }
        long backOff = Math.min(LONGEST_WAIT.toMillis(), FIRST_WAIT.toMillis() << Math.min(failures, 10));
        long wait = Math.max(
                Math.max(backOff, pace().toMillis()),
                Math.min(LONGEST_ASKED_WAIT.toMillis(), refusal.retryAfter().toMillis()));
        LOG.warn("The webhook {} failed ({}); trying again in {} ms", webhook.name(), refusal.reason(), wait);
        return Duration.ofMillis(wait);
    }
}
