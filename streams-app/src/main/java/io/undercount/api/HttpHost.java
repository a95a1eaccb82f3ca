package io.undercount.api;

import io.micronaut.context.ApplicationContext;
import io.micronaut.runtime.server.EmbeddedServer;
import io.undercount.connectors.Limits;
import io.undercount.settings.Setting;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Micronaut's HTTP server. */
public final class HttpHost implements AutoCloseable {
    public static final Setting<Integer> PORT =
            Setting.integer("http.port", 8080, 0, 65_535, "The HTTP port; 0 takes any free one.");
    public static final List<Setting<?>> SETTINGS = List.of(PORT);

    private final ApplicationContext context;
    private final EmbeddedServer server;

    /** Starts to listen. The controllers get what they need from {@code parts}. */
    public HttpHost(int port, List<Object> parts) {
        Map<String, Object> properties = new HashMap<>();
        properties.put("micronaut.application.name", "undercount");
        properties.put("micronaut.server.host", "127.0.0.1");
        properties.put("micronaut.server.port", port);
        properties.put("micronaut.server.max-request-size", Limits.FILE_BYTES);
        properties.put("micronaut.security.enabled", false);
        properties.put("micronaut.health.monitor.enabled", false);
        properties.put("endpoints.all.enabled", false);
        properties.put("endpoints.health.enabled", true);
        properties.put("endpoints.health.details-visible", "ANONYMOUS");
        properties.put("endpoints.health.disk-space.enabled", false);
        properties.put("endpoints.health.discovery-client.enabled", false);
        context = ApplicationContext.builder()
                .banner(false)
                .deduceEnvironment(false)
                .enableDefaultPropertySources(false)
                .properties(properties)
                .singletons(parts.toArray())
                .start();
        server = context.getBean(EmbeddedServer.class).start();
    }

    public URI address() {
        return URI.create("http://127.0.0.1:" + server.getPort());
    }

    @Override
    public void close() {
        context.close();
    }
}
