package io.undercount.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Takes every mail, and keeps its text. It has no mailbox for {@code gone}. */
final class MailServer implements AutoCloseable {
    final List<String> mails = new CopyOnWriteArrayList<>();
    private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());

    MailServer() throws IOException {
        new Thread(() -> {
                    while (!server.isClosed()) {
                        try (Socket client = server.accept()) {
                            talk(
                                    new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)),
                                    new PrintStream(client.getOutputStream(), true, UTF_8));
                        } catch (IOException | UncheckedIOException e) {
                            // The server was closed, or the service was stopped in mid-mail.
                            continue;
                        }
                    }
                })
                .start();
    }

    private void talk(BufferedReader in, PrintStream out) throws IOException {
        out.print("220 ready\r\n");
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.equals("DATA")) {
                out.print("354 go on\r\n");
                mails.add(in.lines().takeWhile(text -> !text.equals(".")).collect(Collectors.joining("\r\n")));
            }
            out.print(
                    line.contains("<gone@")
                            ? "550 no such mailbox\r\n"
                            : line.equals("QUIT") ? "221 bye\r\n" : "250 ok\r\n");
        }
    }

    String url() {
        return "smtp://127.0.0.1:" + server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
