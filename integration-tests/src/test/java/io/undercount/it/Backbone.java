package io.undercount.it;

import io.undercount.api.HttpHost;
import io.undercount.api.Listening;
import io.undercount.cli.AllSettings;
import io.undercount.embedded.Ports;
import io.undercount.embedded.SchemaStore;
import io.undercount.settings.Settings;
import io.undercount.topology.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A broker and a registry that several instances share. Either can be stopped and started again. */
final class Backbone implements AutoCloseable {
    final Broker broker = Broker.process();
    private final Listening listening =
            new Listening(new Settings(AllSettings.LIST, Map.of()), Ports.anyFree(), true, Ports::anyFree);
    private final Path schemas = Scratch.folder().resolve("schemas.json");
    private HttpHost registry;

    Backbone() {
        startRegistry();
    }

    void startRegistry() {
        registry = new HttpHost(listening, List.of(new SchemaStore(schemas)));
    }

    void stopRegistry() {
        registry.close();
    }

    String registryUrl() {
        return listening.registryUrl();
    }

    /** Those that join an instance to it, and some more. */
    Object[] options(Object... more) {
        return Stream.concat(
                        Stream.of("--bootstrap-servers", broker.address(), "--schema-registry", registryUrl()),
                        Stream.of(more))
                .toArray();
    }

    Cluster cluster() {
        return Topical.cluster(broker.address(), registryUrl());
    }

    @Override
    public void close() {
        stopRegistry();
        broker.close();
    }
}
