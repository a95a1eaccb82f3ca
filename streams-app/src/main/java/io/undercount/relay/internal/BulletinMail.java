package io.undercount.relay.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.undercount.bulletin.internal.Edition;
import io.undercount.connectors.internal.DeliveryState;
import io.undercount.connectors.internal.Mailer;
import io.undercount.schemas.Keys;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.topology.Cluster;
import io.undercount.topology.Meters;
import io.undercount.topology.Topics;
import io.undercount.topology.internal.LeaderTask;
import io.undercount.topology.internal.SinglePartition;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Mails the bulletin once a week. Kafka keeps when that was last done, so that neither a restart nor a second instance repeats it. */
public final class BulletinMail {
    public static final Setting<String> SETTING = Setting.text(
                    "bulletin.mail",
                    "",
                    "The url, from, to, day, time, zone or language of a weekly mail; see docs/routine.md.")
            .in(Setting.Scope.FAMILY);

    private static final Logger LOG = LoggerFactory.getLogger(BulletinMail.class);
    private static final Duration BETWEEN_TRIES = Duration.ofSeconds(20);

    private final String name;
    private final Mailer mailer;
    private final DayOfWeek day;
    private final LocalTime time;
    private final ZoneId zone;
    private final Edition edition;

    /** A bulletin's page, and the line that announces it. */
    public record Issue(String title, String html) {}

    /** @throws IllegalArgumentException if a key is wrong */
    public BulletinMail(String name, Map<String, String> given, Settings settings) {
        Map<String, String> rest = new HashMap<>(given);
        this.name = name;
        mailer = new Mailer(requireNonNullElse(rest.remove("url"), ""), rest);
        day = parsed(rest, "day", "monday", text -> DayOfWeek.valueOf(text.toUpperCase(Locale.ROOT)));
        time = parsed(rest, "time", "08:00", LocalTime::parse);
        zone = parsed(rest, "zone", "UTC", ZoneId::of);
        edition = Edition.of("", requireNonNullElse(rest.remove("language"), ""), "", settings);
        if (!rest.isEmpty()) {
            throw new IllegalArgumentException("there is no key "
                    + rest.keySet().iterator().next() + "; there are url, from, to, day, time, zone and language");
        }
    }

    private static <T> T parsed(Map<String, String> given, String key, String usual, Function<String, T> parser) {
        try {
            return parser.apply(requireNonNullElse(given.remove(key), usual));
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new IllegalArgumentException(key + " must be written like " + usual, e);
        }
    }

    /** A mail that was missed while the service was stopped is made up for. The first is sent on its day, and no earlier. */
    boolean isDue(Instant now, @Nullable Instant lastSent) {
        ZonedDateTime latest =
                now.atZone(zone).with(TemporalAdjusters.previousOrSame(day)).with(time);
        ZonedDateTime due = latest.toInstant().isAfter(now) ? latest.minusWeeks(1) : latest;
        return lastSent == null
                ? due.toLocalDate().equals(LocalDate.ofInstant(now, zone))
                : lastSent.isBefore(due.toInstant());
    }

    /** {@code bulletins} gives nothing while the service has no counts, or is catching up. */
    public AutoCloseable start(Cluster cluster, Meters meters, Function<Edition, Optional<Issue>> bulletins) {
        String label = "bulletin-" + name;
        DeliveryState state = new DeliveryState(meters.webhookFailures(label)::increment);
        meters.watchWebhook(label, state::blockedSeconds, state::setAside);
        return new LeaderTask(cluster, label, () -> run(cluster, state, bulletins));
    }

    private void run(Cluster cluster, DeliveryState state, Function<Edition, Optional<Issue>> bulletins)
            throws InterruptedException {
        // No source's name starts so.
        String key = Keys.of("#bulletin", name);
        AtomicReference<@Nullable Instant> sent = new AtomicReference<>();
        SinglePartition.read(cluster, Topics.SOURCES, (other, value) -> {
            if (other.equals(key)) {
                sent.set(Instant.parse(new String(value, UTF_8)));
            }
        });
        while (true) {
            Instant now = Instant.now();
            if (isDue(now, sent.get())
                    && bulletins
                            .apply(edition)
                            .filter(issue -> send(issue, state))
                            .isPresent()) {
                sent.set(now);
                try (Producer<String, byte[]> producer = cluster.producer()) {
                    Cluster.answer(
                            producer.send(new ProducerRecord<>(
                                    Topics.SOURCES, key, now.toString().getBytes(UTF_8))),
                            "note that the bulletin was mailed");
                }
            }
            Thread.sleep(BETWEEN_TRIES.toMillis());
        }
    }

    private boolean send(Issue issue, DeliveryState state) {
        Optional<String> refusal = mailer.send(issue.title(), Map.of("bulletin.html", issue.html()));
        refusal.ifPresentOrElse(
                reason -> {
                    if (state.blockedSeconds() == 0) {
                        LOG.warn("The bulletin for {} was not taken, and is tried until it is: {}", name, reason);
                    }
                    state.failed();
                },
                state::movedOn);
        return refusal.isEmpty();
    }
}
