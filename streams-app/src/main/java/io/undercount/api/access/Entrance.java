package io.undercount.api.access;

import java.net.URI;
import java.util.List;

/**
 * Where the service is reached.
 *
 * @param origins further addresses at which browsers know it, as behind a proxy
 * @param innerPort the loopback port on which the service reaches its own registry; 0 if it uses the usual one
 */
public record Entrance(boolean tls, List<URI> origins, int innerPort) {
    boolean isInner(io.micronaut.http.HttpRequest<?> request) {
        return innerPort != 0 && request.getServerAddress().getPort() == innerPort;
    }
}
