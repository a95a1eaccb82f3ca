package io.undercount.it;

import io.undercount.embedded.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Ports that stay free until a test's process binds them, and while it restarts. They lie below those that the system
 * hands to clients, and each JVM of tests has a block of its own.
 */
final class ReservedPorts {
    private static final int LOWEST = 20_000;
    private static final int BLOCK = 500;
    private static final int BLOCKS = 24;

    /** The block's first port stays bound, so that no other JVM takes the block. */
    private static final ServerSocket CLAIM = claim();

    private static final AtomicInteger GIVEN = new AtomicInteger();

    private ReservedPorts() {}

    static int next() {
        return IntStream.generate(() -> CLAIM.getLocalPort() + 1 + GIVEN.getAndIncrement() % (BLOCK - 1))
                .limit(BLOCK)
                .filter(Ports::isFree)
                .findFirst()
                .orElseThrow();
    }

    private static ServerSocket claim() {
        IOException last = null;
        for (int block = 0; block < BLOCKS; block++) {
            try {
                return new ServerSocket(LOWEST + block * BLOCK, 1, InetAddress.getLoopbackAddress());
            } catch (IOException e) {
                last = e;
            }
        }
        throw new IllegalStateException("no block of ports is free", last);
    }
}
