package io.undercount.it;

import io.undercount.api.HttpHost;
import io.undercount.api.Listening;
import io.undercount.cli.AllSettings;
import io.undercount.embedded.SchemaStore;
import io.undercount.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The embedded registry, by itself and in this process. It can be stopped and started again. */
final class Registry implements AutoCloseable {
    private final Listening listening =
            new Listening(new Settings(AllSettings.LIST, Map.of()), ReservedPorts.next(), true, ReservedPorts::next);
    private final Path schemas = Scratch.folder().resolve("schemas.json");
    private HttpHost host;

    Registry() {
        start();
    }

    void start() {
        host = new HttpHost(listening, List.of(new SchemaStore(schemas)));
    }

    String url() {
        return listening.registryUrl();
    }

    @Override
    public void close() {
        host.close();
    }
}
