package io.undercount.cli;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.undercount.analysis.Analysis;
import io.undercount.api.HttpHost;
import io.undercount.api.Listening;
import io.undercount.api.internal.Readiness;
import io.undercount.api.internal.loads.Erasure;
import io.undercount.api.internal.loads.LoadAmendments;
import io.undercount.api.internal.loads.LoadDetails;
import io.undercount.api.internal.loads.Loads;
import io.undercount.api.internal.loads.ValueHistory;
import io.undercount.api.internal.situation.AlertCourses;
import io.undercount.api.internal.situation.OverviewWarmer;
import io.undercount.api.internal.situation.Overviews;
import io.undercount.api.internal.situation.PastResults;
import io.undercount.api.internal.situation.Responses;
import io.undercount.api.view.ResultView;
import io.undercount.bulletin.internal.Bulletins;
import io.undercount.bulletin.internal.Edition;
import io.undercount.cli.internal.ServiceSettings;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.embedded.DataFolder;
import io.undercount.embedded.EmbeddedBroker;
import io.undercount.embedded.Ports;
import io.undercount.embedded.SchemaStore;
import io.undercount.embedded.internal.HangingTransactions;
import io.undercount.geography.internal.Geography;
import io.undercount.relay.Relays;
import io.undercount.relay.internal.BulletinMail;
import io.undercount.schemas.serde.RegistryConfig;
import io.undercount.schemas.serde.RegistrySerde;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.situation.internal.Briefing;
import io.undercount.topology.Cluster;
import io.undercount.topology.Inflow;
import io.undercount.topology.Intake;
import io.undercount.topology.Meters;
import io.undercount.topology.Pipeline;
import io.undercount.topology.ServiceException;
import io.undercount.topology.internal.BackgroundTask;
import io.undercount.topology.internal.InstanceRole;
import io.undercount.topology.internal.LeaderTask;
import java.net.URI;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;

/** One running instance: it starts its parts in order, and stops them in reverse. */
public final class Service implements AutoCloseable {
    private static final String BOOTSTRAP_SERVERS = CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG;

    private final Settings settings;
    private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();
    private final CompletableFuture<ServiceException> failure = new CompletableFuture<>();

    /** Where a started service answers. */
    public record Addresses(URI http, String kafka) {}

    public Service(Settings settings) {
        this.settings = settings;
    }

    /** Returns once the service takes reports and answers queries. */
    public Addresses start() {
        Started started;
        try {
            started = startParts();
        } catch (KafkaException e) {
            throw new ServiceException("cannot start", e);
        }
        while (!started.pipeline().isUp() || (role().serves() && !started.view().isWhole())) {
            if (failure.isDone()) {
                throw failure.join();
            }
            Utils.sleep(20);
        }
        return started.addresses();
    }

    private record Started(Pipeline pipeline, ResultView view, Addresses addresses) {}

    private synchronized Started startParts() {
        boolean embedded = isEmbedded();
        int httpPort = port(Listening.PORT, "--port");
        int kafkaPort = embedded ? port(ServiceSettings.KAFKA_PORT, "--kafka-port") : 0;
        if (httpPort == kafkaPort) {
            throw new BadSettingException("--port and --kafka-port are both " + httpPort);
        }
        Listening listening = new Listening(settings, httpPort, embedded, Ports::anyFree);
        Relays relays = new Relays(settings);
        List<BulletinMail> mails =
                settings.named(BulletinMail.SETTING, (name, keys) -> new BulletinMail(name, keys, settings));
        Analysis analysis = new Analysis(settings);
        Geography geography = new Geography(settings);
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Meters meters = new Meters(registry).watchingDisk(settings.get(ServiceSettings.DATA_DIR));
        DataFolder folder = own(new DataFolder(settings.get(ServiceSettings.DATA_DIR)));

        List<Object> beans = new ArrayList<>(List.of(settings, analysis));
        Map<String, String> addresses = new HashMap<>();
        if (embedded) {
            beans.add(new SchemaStore(folder.registry()));
            EmbeddedBroker broker = own(new EmbeddedBroker(folder.broker(), kafkaPort, EmbeddedBroker.SOLE_COPY));
            addresses.putAll(Map.of(RegistryConfig.URL, listening.registryUrl(), BOOTSTRAP_SERVERS, broker.address()));
        }
        Cluster cluster = own(new Cluster(settings, addresses));
        Pipeline pipeline = own(new Pipeline(cluster, settings, meters, failure::complete));
        ResultView view = own(new ResultView(cluster, pipeline.admin(), folder.view(), failure::complete));
        Inflow inflow = new Inflow(pipeline.admin(), meters);
        Intake intake = own(new Intake(cluster));
        Loads loads = new Loads(intake, pipeline, view, analysis.methods(), settings);
        Readiness readiness = new Readiness(pipeline, view, inflow, settings);
        beans.addAll(aboutLoads(loads, intake, pipeline, view, analysis));

        PastResults past = new PastResults(view, analysis, cluster, pipeline.admin());
        Bulletins bulletins = new Bulletins(analysis, geography, settings);
        Overviews overviews = new Overviews(view, past, analysis, geography, settings);
        beans.addAll(List.of(pipeline, view, inflow, meters, registry, loads, readiness, past, bulletins, overviews));
        beans.add(new Responses(view, intake, loads));
        own(new HttpHost(listening, beans));
        // The topology may need the embedded registry until it has stopped, so it stops before HTTP does.
        parts.remove(pipeline);
        if (embedded) {
            own(HangingTransactions.watch(pipeline.admin(), failure::complete));
        }
        own(pipeline).start(analysis, folder.state(), folder.instance());
        own(inflow).start();
        if (role().serves()) {
            view.start();
            parts.push(view::withdraw);
            own(new BackgroundTask("overview", new OverviewWarmer(view, overviews)));
            own(new LeaderTask(cluster, "load-expiry", loads::expireAbandoned));
            relays.start(cluster, pipeline.codec(), meters, loads, contextOf(listening, view, analysis))
                    .forEach(this::own);
            mails.forEach(
                    mail -> own(mail.start(cluster, meters, edition -> issue(edition, view, overviews, bulletins))));
        }
        return new Started(pipeline, view, new Addresses(listening.address(), cluster.address()));
    }

    private static List<Object> aboutLoads(
            Loads loads, Intake intake, Pipeline pipeline, ResultView view, Analysis analysis) {
        LoadAmendments amendments = new LoadAmendments(loads, intake, view);
        return List.of(
                amendments,
                new Erasure(loads, amendments, pipeline.erasures(), view.reports(), analysis.methods()),
                new ValueHistory(view, analysis.methods()),
                new LoadDetails(view, analysis.methods()));
    }

    private InstanceRole role() {
        return settings.get(InstanceRole.SETTING);
    }

    private boolean isEmbedded() {
        Map<String, String> kafka = settings.family(Cluster.KAFKA);
        boolean embedded = !kafka.containsKey(BOOTSTRAP_SERVERS);
        if (embedded == kafka.containsKey(RegistryConfig.URL) && settings.get(Cluster.SERDE) == RegistrySerde.class) {
            throw new BadSettingException("--bootstrap-servers and --schema-registry go together");
        }
        if (embedded && role() != InstanceRole.ALL) {
            throw new BadSettingException("a worker or a reader needs others beside it, and so --bootstrap-servers");
        }
        return embedded;
    }

    private int port(Setting<Integer> setting, String flag) {
        int port = settings.get(setting);
        if (port != 0 && !Ports.isFree(port)) {
            throw new ServiceException("port " + port + " is in use; choose another with " + flag);
        }
        return port == 0 ? Ports.anyFree() : port;
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    /** Blocks for as long as the service works, and then says why it does not. */
    public ServiceException awaitFailure() {
        return failure.join();
    }

    @Override
    public synchronized void close() {
        while (!parts.isEmpty()) {
            Utils.closeQuietly(parts.pop(), "a part of the service");
        }
    }

    private static AlertContext contextOf(Listening listening, ResultView view, Analysis analysis) {
        return new AlertContext(
                listening.publicAddress(),
                view::mutesOf,
                new AlertCourses(view)::forerunners,
                analysis.methods()::regionOf);
    }

    private static Optional<BulletinMail.Issue> issue(
            Edition edition, ResultView view, Overviews overviews, Bulletins bulletins) {
        return (view.isWhole() ? overviews.of(edition.request(), null).briefing() : Optional.<Briefing>empty())
                .map(briefing -> new BulletinMail.Issue(
                        bulletins.title(briefing, edition),
                        bulletins.html(briefing, edition, LocalDate.now(ZoneOffset.UTC), overviews.provenance(null))));
    }
}
