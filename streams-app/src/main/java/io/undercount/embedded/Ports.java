package io.undercount.embedded;

import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.OptionalInt;

/** Ports on loopback. */
public final class Ports {
    private Ports() {}

    public static boolean isFree(int port) {
        return bind(port).isPresent();
    }

    public static int anyFree() {
        return bind(0).orElseThrow(() -> new ServiceException("there is no free port on 127.0.0.1"));
    }

    private static OptionalInt bind(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return OptionalInt.of(socket.getLocalPort());
        } catch (IOException e) {
            return OptionalInt.empty();
        }
    }
}
