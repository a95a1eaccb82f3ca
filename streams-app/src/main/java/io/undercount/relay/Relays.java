package io.undercount.relay;

import io.undercount.api.internal.loads.Loads;
import io.undercount.avro.Alert;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.connectors.internal.DeliveryState;
import io.undercount.connectors.source.SourceSpec;
import io.undercount.connectors.webhook.Webhook;
import io.undercount.connectors.webhook.WebhookSink;
import io.undercount.schemas.Catalogue;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.topology.Cluster;
import io.undercount.topology.Meters;
import io.undercount.topology.PatientCodec;
import io.undercount.topology.ServiceException;
import io.undercount.topology.internal.BackgroundTask;
import io.undercount.topology.internal.LeaderTask;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configured sources and webhooks. */
public final class Relays {
    public static final Setting<String> SOURCE = Setting.text(
                    "source", "", "The feed, folder, url or options of a source; see docs/feeding.md.")
            .in(Setting.Scope.FAMILY);
    public static final Setting<String> WEBHOOK = Setting.text(
                    "webhook", "", "The url, secret, format or filters of a webhook; see docs/alerts.md.")
            .in(Setting.Scope.FAMILY);
    public static final List<Setting<?>> SETTINGS = List.of(SOURCE, WEBHOOK);

    private static final Logger LOG = LoggerFactory.getLogger(Relays.class);

    private final List<SourceSpec> sources;
    private final List<Webhook> webhooks;

    /** Checks the settings, and starts nothing. */
    public Relays(Settings settings) {
        sources = settings.named(SOURCE, SourceSpec::of);
        webhooks = settings.named(WEBHOOK, Webhook::new);
    }

    /** The topics must exist. Returns what has to be closed. */
    public List<AutoCloseable> start(Cluster cluster, PatientCodec codec, Meters meters) {
        return start(cluster, codec, meters, null, AlertContext.NONE);
    }

    /** The same, with each document of a source as one load, and with mutes. The classes are internal, and may change. */
    public List<AutoCloseable> start(
            Cluster cluster, PatientCodec codec, Meters meters, @Nullable Loads loads, AlertContext context) {
        List<AutoCloseable> running = new ArrayList<>();
        sources.forEach(spec -> running.add(new LeaderTask(
                cluster, "source-" + spec.name(), new SourceRun(spec, cluster, codec.retrying(), loads)::run)));
        webhooks.forEach(webhook -> {
            DeliveryState state = new DeliveryState(meters.webhookFailures(webhook.name())::increment);
            meters.watchWebhook(webhook.name(), state::blockedSeconds, state::setAside);
            running.add(new BackgroundTask(
                    "webhook-" + webhook.name(), () -> post(webhook, cluster, codec, state, context)));
        });
        return running;
    }

    private static void post(
            Webhook webhook, Cluster cluster, PatientCodec codec, DeliveryState state, AlertContext context)
            throws InterruptedException {
        KafkaConsumer<String, byte[]> consumer =
                cluster.member(WebhookSink.consumerConfig(cluster.group("webhook-" + webhook.name())));
        try {
            new WebhookSink(webhook, consumer, bytes -> alertOf(bytes, codec), state, context).run();
        } finally {
            BackgroundTask.release(consumer);
        }
    }

    private static Optional<Alert> alertOf(byte[] bytes, PatientCodec codec) {
        try {
            return Optional.of(codec.decode(Catalogue.ALERTS.topic(), bytes));
        } catch (ServiceException stopping) {
            throw stopping;
        } catch (RuntimeException e) {
            LOG.warn("Leaving out a record of the alerts topic that is not ours");
            return Optional.empty();
        }
    }
}
