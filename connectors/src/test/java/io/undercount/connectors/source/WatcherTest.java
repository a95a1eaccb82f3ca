package io.undercount.connectors.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.undercount.avro.DailyReport;
import io.undercount.schemas.Topic;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatcherTest {
    private static final Instant MONDAY = Instant.parse("2021-05-03T00:00:00Z");

    private final Map<String, String> memory = new HashMap<>();
    private final Map<String, String> earlierMemory = new HashMap<>();
    private final List<String> sent = new ArrayList<>();
    private Instant now = MONDAY.plus(Duration.ofDays(30));

    @TempDir
    private Path folder;

    private Watcher watcher(String key, String location) {
        return new Watcher(SourceSpec.of("s", Map.of("feed", "cases", key, location)), new Outlet() {
            @Override
            public Map<String, String> recall(Set<String> pages) {
                return Map.copyOf(memory);
            }

            @Override
            public Map<String, String> recallEarlier(Set<String> pages) {
                return earlierMemory;
            }

            @Override
            public void send(Topic<?> topic, String key, SpecificRecord value, String page, String content) {
                memory.put(page, content);
                sent.add(
                        value instanceof DailyReport day
                                ? day.getNewCases() + " on day "
                                        + Duration.between(MONDAY, day.getReportedAt())
                                                .toDays()
                                : "rejected");
            }
        });
    }

    private Watcher watcher() {
        return watcher("folder", folder.toString());
    }

    private static String csv(String first, String second) {
        return "region,date,new_cases\nA,2021-03-01," + first + "\nA,2021-04-01," + second;
    }

    private void drop(String name, int day, String text) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(folder.resolve(name), text), FileTime.from(MONDAY.plus(Duration.ofDays(day))));
    }

    /** Two looks, some seconds apart. */
    private List<String> news(Watcher watcher, int seconds) {
        sent.clear();
        watcher.look(now);
        now = now.plusSeconds(seconds);
        watcher.look(now);
        return sent;
    }

    @Test
    void sendsOnlyWhatChangedEvenAfterARestart() throws IOException {
        drop("a.csv", 0, csv("1", "2\nA,soon,3\n"));
        assertThat(news(watcher(), 5)).containsExactly("1 on day 0", "2 on day 0", "rejected");
        drop("b.csv", 1, csv("1", "5\n"));
        assertThat(news(watcher(), 5)).containsExactly("5 on day 1");
        assertThat(news(watcher(), 5)).isEmpty();
    }

    @Test
    void doesNotTakeACopyOfAnOldFileForARevision() throws IOException {
        drop("a.csv", 0, csv("1", "2\n"));
        drop("b.csv", 1, csv("7", "2\n"));
        drop("c.csv", 2, csv("7", "9\n"));
        assertThat(news(watcher(), 5)).hasSize(4);
        drop("b (copy).csv", 3, csv("7", "2\n"));
        assertThat(news(watcher(), 5)).isEmpty();
    }

    @Test
    void takesAFileThatIsCorrectedBackToWhatItOnceSaid() throws IOException {
        Watcher watcher = watcher();
        for (int day = 0; day < 3; day++) {
            String count = day == 1 ? "1000" : "100";
            drop("a.csv", day, csv(count, "2\n"));
            assertThat(news(watcher, 5)).contains(count + " on day " + day);
        }
    }

    @Test
    void keepsTheDatesOfRowsThatItSendsAgainWithANewMemory() throws IOException {
        drop("a.csv", 0, csv("1", "2\n"));
        news(watcher(), 5);
        drop("a.csv", 9, csv("1", "3\n"));
        news(watcher(), 5);
        earlierMemory.putAll(memory);
        memory.clear();
        assertThat(news(watcher(), 5)).containsExactly("1 on day 0", "3 on day 9");
    }

    @Test
    void letsANewerFileOverruleOneThatArrivesLate() throws IOException {
        Watcher watcher = watcher();
        drop("a.csv", 0, csv("1", "2\n"));
        drop("c.csv", 2, csv("1", "3\n"));
        news(watcher, 5);
        drop("b.csv", 1, csv("8", "8\n"));
        assertThat(news(watcher, 5)).containsExactly("8 on day 1", "1 on day 2");
    }

    @Test
    void waitsForAFileThatIsHalfWritten() throws IOException {
        Watcher watcher = watcher();
        drop("a.csv.part", 0, csv("4", "4\n"));
        drop("a.csv", 0, csv("1", "12"));
        assertThat(news(watcher, 10)).isEmpty();
        drop("a.csv", 0, csv("1", "123\n"));
        assertThat(news(watcher, 1)).isEmpty();
        assertThat(news(watcher, 5)).containsExactly("1 on day 0", "123 on day 0");
    }

    @Test
    void pollsAUrlAndIgnoresABodyThatBreaksOff() throws IOException {
        Queue<Integer> missing = new ArrayDeque<>(List.of(9, 0, 0, 0));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] body = csv("1", missing.element() > 0 ? "2" : "222").getBytes(UTF_8);
            exchange.getResponseHeaders().add("Last-Modified", "Wed, 05 May 2021 00:00:00 GMT");
            exchange.sendResponseHeaders(200, body.length + missing.remove());
            exchange.getResponseBody().write(body);
            exchange.getResponseBody().close();
        });
        server.start();
        try {
            Watcher watcher =
                    watcher("url", "http://127.0.0.1:" + server.getAddress().getPort() + "/");
            assertThat(news(watcher, 1)).containsExactly("1 on day 2", "222 on day 2");
            assertThat(news(watcher, 1)).isEmpty();
        } finally {
            server.stop(0);
        }
    }

    @Test
    void keepsTwoOfficesFilesApart() throws IOException {
        Watcher watcher = watcher();
        drop("cases.csv", 2, csv("1", "2\n"));
        news(watcher, 5);

        drop("deaths.csv", 1, "region,date,new_deaths\nA,2021-03-01,1\n");
        assertThat(news(watcher, 5)).containsExactly("null on day 1");
        drop("cases.csv", 3, csv("1", "5\n"));
        assertThat(news(watcher, 5)).containsExactly("5 on day 3");
    }

    /** A server that ends each answer by closing its connection. Its answers are given as day of May, and body. */
    private List<String> servedInTurn(String... answers) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread serving = new Thread(() -> Stream.of(answers).forEach(answer -> answerOnce(server, answer)));
            serving.start();
            Watcher watcher = watcher("url", "http://127.0.0.1:" + server.getLocalPort() + "/");
            IntStream.range(0, 3).forEach(look -> watcher.look(now));
        }
        return sent;
    }

    private static void answerOnce(ServerSocket server, String answer) {
        try (Socket client = server.accept()) {
            new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .forEach(line -> {});
            client.getOutputStream()
                    .write("HTTP/1.0 200 OK\r\nLast-Modified: 0%s May 2021 00:00:00 GMT\r\n\r\n%s"
                            .formatted(answer.charAt(0), answer.substring(1))
                            .getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @ParameterizedTest
    @CsvSource({"6, 100 on day 3", "4, 900 on day 2"})
    void takesAUrlsCorrectionBackButNoOldCopy(int day, String last) throws IOException {
        assertThat(servedInTurn(4 + csv("1", "100\n"), 5 + csv("1", "900\n"), day + csv("1", "100\n")))
                .endsWith(last);
    }

    @Test
    void takesNoNumberThatAClosedConnectionHasCutShort() throws IOException {
        String whole = 4 + csv("1", "1250");

        assertThat(servedInTurn(4 + csv("1", "12"), whole, whole, whole, whole, whole))
                .containsExactly("1 on day 1", "1250 on day 1");
    }
}
