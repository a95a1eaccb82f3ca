package io.undercount.connectors.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.undercount.avro.Alert;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.avro.Severity;
import io.undercount.connectors.internal.AlertContext;
import io.undercount.connectors.internal.DeliveryState;
import jakarta.mail.internet.MimeMessage;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Against receivers on loopback that refuse some messages. */
class DeliveryTest {
    private final DeliveryState state = new DeliveryState(() -> {});
    private final List<Notice> taken = new ArrayList<>();
    private final List<String> bodies = new CopyOnWriteArrayList<>();

    static Alert alert(String id, long sequence, Severity severity, String summary) {
        return new Alert(
                id,
                AlertRule.DATA_QUALITY,
                AlertState.ACTIVE,
                sequence,
                severity,
                "A",
                null,
                "2020-01-01",
                "2020-01-01",
                false,
                summary,
                Map.of());
    }

    static HttpServer answering(ToIntFunction<String> status) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(
                    status.applyAsInt(new String(exchange.getRequestBody().readAllBytes(), UTF_8)), -1);
            exchange.close();
        });
        server.start();
        return server;
    }

    private void send(String format, int alerts, Predicate<String> takes) throws IOException, InterruptedException {
        HttpServer server = answering(body -> takes.test(body) && bodies.add(body) ? 200 : 400);
        try {
            Webhook webhook = new Webhook(
                    "w",
                    Map.of(
                            "url",
                            "http://127.0.0.1:" + server.getAddress().getPort(),
                            "format",
                            format,
                            "digest",
                            "true"));
            new Delivery(webhook, AlertContext.NONE, state, wait -> true)
                    .send(
                            IntStream.range(0, alerts)
                                    .mapToObj(i -> new Notice(
                                            alert(
                                                    "id" + i,
                                                    1,
                                                    Severity.WARNING,
                                                    "Town " + i + " has more cases than its season explains."),
                                            Instant.EPOCH))
                                    .toList(),
                            taken::add);
        } finally {
            server.stop(0);
        }
    }

    @Test
    void shortensADigestForAChatThatTakes2000Characters() throws Exception {
        send("slack", 200, body -> body.length() <= 2000);

        assertThat(bodies).singleElement().asString().contains("200 alerts have changed", " more: A");
        assertThat(taken).hasSize(200);
    }

    @Test
    void setsAsideOnlyTheMessageThatIsNeverTaken() throws Exception {
        send("cloudevents", 8, body -> !body.contains("Town 5"));

        assertThat(taken)
                .extracting(notice -> notice.alert().getAlertId())
                .containsExactly("id0", "id1", "id2", "id3", "id4", "id6", "id7");
        assertThat(List.of(state.setAside(), state.blockedSeconds())).containsExactly(1L, 0L);
    }

    /** The commands and the mail that a server without TLS is sent. */
    private static String converse(ServerSocket server) throws IOException {
        try (Socket client = server.accept()) {
            BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            PrintStream out = new PrintStream(client.getOutputStream(), true, UTF_8);
            StringBuilder heard = new StringBuilder();
            out.print("220 ready\r\n");
            boolean inMail = false;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                heard.append(line).append("\r\n");
                inMail = line.equals("DATA") || (inMail && !line.equals("."));
                out.print(
                        line.equals("DATA")
                                ? "354 go on\r\n"
                                : inMail
                                        ? ""
                                        : line.startsWith("EHLO") ? "250-here\r\n250 AUTH PLAIN\r\n" : "250 ok\r\n");
            }
            return heard.toString();
        }
    }

    private static String mail(String login, boolean arrives) throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            FutureTask<String> heard = new FutureTask<>(() -> converse(server));
            new Thread(heard).start();
            Webhook webhook = new Webhook(
                    "mail",
                    Map.of(
                            "url",
                            "smtp://" + login + "127.0.0.1:" + server.getLocalPort(),
                            "from",
                            "undercount@example.org",
                            "to",
                            "duty@example.org, chief@example.org"));
            assertThat(webhook.post(
                                    alert("id", 1, Severity.CRITICAL, "São Paulo\r\nBcc: other@example.org"),
                                    Instant.EPOCH)
                            .isEmpty())
                    .isEqualTo(arrives);
            return heard.get(1, TimeUnit.MINUTES);
        }
    }

    @Test
    void mailsAnAlertAndKeepsItsTextOutOfTheHeaders() throws Exception {
        String heard = mail("", true);
        MimeMessage mail = new MimeMessage(
                null,
                new ByteArrayInputStream(
                        heard.substring(heard.indexOf("DATA\r\n") + 6).getBytes(UTF_8)));

        assertThat(heard.lines().filter(line -> line.startsWith("RCPT")))
                .containsExactly("RCPT TO:<duty@example.org>", "RCPT TO:<chief@example.org>");
        assertThat(mail.getSubject()).isEqualTo("Undercount: ACTIVE CRITICAL DATA_QUALITY: São Paulo");
        assertThat(mail.getHeader("Bcc")).isNull();
    }

    @Test
    void sendsNoPasswordWithoutTls() throws Exception {
        assertThat(mail("user:secret@", false)).doesNotContain("AUTH", "RCPT");
    }
}
