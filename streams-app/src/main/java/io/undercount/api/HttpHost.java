package io.undercount.api;

import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.runtime.server.EmbeddedServer;
import io.undercount.connectors.Limits;
import io.undercount.topology.ServiceException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Micronaut's HTTP server. */
public final class HttpHost implements AutoCloseable {
    private final ApplicationContext context;

    /** Starts to listen. The controllers get what they need from {@code parts}. */
    public HttpHost(Listening listening, List<Object> parts) {
        Map<String, Object> properties = listening.properties();
        properties.put("micronaut.application.name", "undercount");
        properties.put("micronaut.server.max-request-size", Limits.FILE_BYTES);
        // Guard judges origins.
        properties.put("micronaut.server.cors.localhost-pass-through", true);
        properties.put("micronaut.lifecycle.graceful-shutdown.enabled", true);
        properties.put("micronaut.lifecycle.graceful-shutdown.grace-period", "10s");
        properties.put("micronaut.health.monitor.enabled", false);
        properties.put("endpoints.all.enabled", false);
        properties.put("endpoints.health.enabled", true);
        properties.put("endpoints.health.sensitive", false);
        properties.put("endpoints.health.details-visible", "ANONYMOUS");
        properties.put("endpoints.health.disk-space.enabled", false);
        properties.put("endpoints.health.discovery-client.enabled", false);
        properties.put("endpoints.health.deadlocked-threads.enabled", false);
        context = ApplicationContext.builder()
                .banner(false)
                .deduceEnvironment(false)
                .enableDefaultPropertySources(false)
                .properties(properties)
                .singletons(Stream.concat(parts.stream(), listening.beans().stream())
                        .toArray())
                .start();
        try {
            context.getBean(EmbeddedServer.class).start();
        } catch (ServerStartupException e) {
            throw new ServiceException("cannot listen at " + listening.address(), e);
        }
    }

    /** Lets the requests in hand finish. */
    @Override
    public void close() {
        context.close();
    }
}
