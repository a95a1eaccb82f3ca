package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.undercount.connectors.internal.Urls;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.LocalDate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers that answer in pages, each imitated on the loopback. All have five days, of which a page holds two. */
class PagedRepliesTest {
    private HttpServer server;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private String serve(String path, Function<URI, String> reply) {
        server.createContext(path, exchange -> {
            byte[] body = reply.apply(exchange.getRequestURI()).getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    private static int number(URI url, String name, int fallback) {
        return Urls.parameter(url, name).map(Integer::parseInt).orElse(fallback);
    }

    private static String rows(int from, int to, String pattern) {
        return IntStream.range(from, to)
                .mapToObj(i -> pattern.formatted(LocalDate.of(2020, 1, 1).plusDays(i), 9 - i % 5))
                .collect(Collectors.joining(pattern.endsWith("\n") ? "" : ","));
    }

    private static String page(String kind, URI url) {
        int from = kind.equals("dhis2")
                ? 2 * number(url, "page", 1) - 2
                : number(url, kind.equals("arcgis") ? "resultOffset" : "offset", 0);
        int to = Math.min(5, from + 2);
        String row = "{\"region\":\"A\",\"date\":\"%s\",\"new_cases\":%d}";
        return switch (kind) {
            case "odata" ->
                "{\"value\":[" + rows(from, to, row) + "]"
                        + (to < 5 ? ",\"@odata.nextLink\":\"?offset=" + to + "&$filter=a gt 1\"}" : "}");
            case "ckan" ->
                "{\"result\":{\"fields\":[{\"id\":\"a\"},{\"id\":\"b\"},{\"id\":\"c\"}],\"records\":["
                        + rows(from, to, row) + "],\"total\":5,\"_links\":{\"next\":\"/x\"}}}";
            case "arcgis" ->
                "{\"fields\":[{\"name\":\"a\"}],\"features\":[" + rows(from, to, "{\"attributes\":" + row + "}")
                        + "],\"exceededTransferLimit\":" + (to < 5) + "}";
            default ->
                "{\"headers\":[{\"name\":\"ou\"},{\"name\":\"date\"},{\"name\":\"cases\"}],\"rows\":["
                        + rows(from, to, "[\"A\",\"%s\",\"%d\"]") + "],\"metaData\":{\"pager\":{\"page\":"
                        + (from / 2 + 1) + ",\"pageCount\":3,\"total\":5}}}";
        };
    }

    private static Read fetch(String url) throws IOException {
        try (Document document = Download.fetch(url, null).orElseThrow().document();
                InputStream in = document.open()) {
            return Read.of(Feed.CASES, in.readAllBytes());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"odata", "ckan", "arcgis", "dhis2"})
    void followsPagesAndRefusesOneThatWasSaved(String kind) throws IOException {
        Read read = fetch(serve("/api/rows", url -> page(kind, url)));

        assertThat(read.show("new_cases")).containsExactly("9", "8", "7", "6", "5");
        assertThat(read.rejects()).isEmpty();
        assertThatThrownBy(() -> Read.of(Feed.CASES, page(kind, URI.create("/"))))
                .hasMessageContaining("one page of a longer reply");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "csv"})
    void readsPastSocratasThousandRows(String form) throws IOException {
        String url = serve("/resource/abcd-1234." + form, asked -> {
            int from = number(asked, "$offset", 0);
            int to = Math.min(1_500, from + 1_000);
            return form.equals("csv")
                    ? "region,date,new_cases\n" + rows(from, to, "A,%s,%d\n")
                    : "[" + rows(from, to, "{\"region\":\"A\",\"date\":\"%s\",\"new_cases\":%d}") + "]";
        });

        assertThat(fetch(url + "?$where=year>2019").show("date")).hasSize(1_500).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"value":[{"a":1}],"@odata.nextLink":"http://127.0.0.1:9/rows"}  | another server
            {"value":[{"a":1}],"@odata.nextLink":"/rows?again"}              | the same page again
            {"result":2,"epidata":[{"a":1}],"message":"too many results"}    | cut its reply short
            {"result":-2,"message":"no results"}                             | has no rows
            {"headers":[{"name":"pe"}],"rows":[]}                            | has no rows
            {"error":"rate limit"}                                           | answered with an error
            {"data":[{"a":1}],"has_more":true}                               | one page of a longer reply
            """)
    void refusesAReplyThatCannotBeWhole(String reply, String cause) {
        String url = serve("/rows", asked -> reply);

        assertThatThrownBy(() -> fetch(url))
                .isInstanceOf(UnreadableInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void followsALinkHeader() throws IOException {
        server.createContext("/linked", exchange -> {
            int from = number(exchange.getRequestURI(), "from", 0);
            byte[] body = ("region,date,new_cases\n" + rows(from, from + 2, "A,%s,%d\n")).getBytes(UTF_8);
            exchange.getResponseHeaders()
                    .add("Link", from == 0 ? "<?from=2>; rel=\"next\"" : "<?from=0>; rel=\"prev\"");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });

        assertThat(fetch("http://127.0.0.1:" + server.getAddress().getPort() + "/linked")
                        .show("new_cases"))
                .containsExactly("9", "8", "7", "6");
    }

    @Test
    void resolvesAddressesAsBrowsersDo() {
        URI base = URI.create("http://u:p@127.0.0.1:81/a/b?x=1");

        assertThat(Urls.resolve(base, "?format=csv")).hasToString("http://u:p@127.0.0.1:81/a/b?format=csv");
        assertThat(Urls.resolve(base, "http://127.0.0.1:81/c d")).hasToString("http://u:p@127.0.0.1:81/c%20d");
        assertThat(Urls.resolve(base, "http://127.0.0.1:82/c")).hasToString("http://127.0.0.1:82/c");
    }

    @Test
    void keepsDhis2sNamesakesApartAndFillsItsZeros() {
        String json = """
                {"headers": [{"name": "pe"}, {"name": "ou"}, {"name": "value"}],
                 "rows": [["2021W1", "bbbbbbbbbb1", "40"], ["2021W1", "bbbbbbbbbb2", "3"]],
                 "metaData": {"items": {"bbbbbbbbbb1": {"name": "Central"}, "bbbbbbbbbb2": {"name": "Central"}},
                              "dimensions": {"pe": ["2021W1", "2021W2"], "ou": ["bbbbbbbbbb1", "bbbbbbbbbb2"]}}}""";

        assertThat(Read.of(Feed.SARI, json, "value.measure=cases", "gaps=zero").show("region", "epi_week", "total"))
                .containsExactlyInAnyOrder(
                        "Central (bbbbbbbbbb1) 1 40",
                        "Central (bbbbbbbbbb2) 1 3",
                        "Central (bbbbbbbbbb1) 2 0",
                        "Central (bbbbbbbbbb2) 2 0");
    }
}
