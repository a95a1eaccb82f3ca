package io.undercount.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One service with TLS, API keys and an identity provider. */
class AccessIT {
    private static final String READER = "reader-0123456789abcdef";
    private static final String FEEDER = "feeder-0123456789abcdef";
    private static final String STATE = "state-0123456789abcdef";
    private static final String LAPSED = "lapsed-0123456789abcdef";
    private static final String MANAGER = "manager-0123456789abcdef";
    private static final String DEPUTY = "deputy-0123456789abcdef";
    private static final String PASSWORD = "store-password";
    private static final String CASES = "region,date,new_cases\n";

    private static Provider provider;
    private static Served service;
    private static HttpClient client;
    private static Path certificate;

    @BeforeAll
    static void start() throws Exception {
        provider = new Provider();
        Path keys = Scratch.folder().resolve("keys.p12");
        certificate = keys.resolveSibling("certificate.pem");
        String keytool = Program.JAVA.replaceAll("java$", "keytool");
        Program.start(Stream.concat(
                                Stream.of(keytool, "-keystore", keys, "-storepass", PASSWORD),
                                Stream.of("-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")))
                        .toArray())
                .end()
                .succeeded();
        Program.start(keytool, "-exportcert", "-rfc", "-keystore", keys, "-storepass", PASSWORD, "-file", certificate)
                .end()
                .succeeded();
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(KeyStore.getInstance(keys.toFile(), PASSWORD.toCharArray()));
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(tls)
                .build();
        service = new Served("--config", Scratch.file("access.yml", """
                log: {format: json, level: info}
                http.tls: {key-store: '%s', password: %s}
                access.key:
                  reader: {secret: %s}
                  feeder: {secret: %s, roles: feed}
                  state: {secret: %s, roles: feed, regions: 'BR-SP; *, BR-SP', parents: 'BR; BR-SP'}
                  lapsed: {secret: %s, roles: [read, feed], expires: 2020-01-01}
                  manager: {secret: %s, roles: manage}
                  deputy: {secret: %s, roles: manage, regions: BR-SP}
                access.jwt: {jwks-url: '%s', issuer: '%s', audience: undercount, roles-claim: realm.roles}
                """.formatted(
                keys, PASSWORD, READER, FEEDER, STATE, LAPSED, MANAGER, DEPUTY, provider.url(), Provider.ISSUER)));
    }

    @AfterAll
    static void stopAndReadTheLog() {
        provider.close();
        service.close();
        assertThat(service.program.err()).doesNotContain("0123456789abcdef", PASSWORD, "eyJ");
        assertThat(service.program.err().lines())
                .allMatch(line -> Json.parse(line).has("level"));
    }

    private static String url() {
        return "https://127.0.0.1:" + service.port;
    }

    private static HttpResponse<InputStream> send(String route, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + route.split(" ")[1]))
                .method(route.split(" ")[0], HttpRequest.BodyPublishers.ofString(body));
        return client.sendAsync(
                        (headers.length == 0 ? request : request.headers(headers)).build(),
                        HttpResponse.BodyHandlers.ofInputStream())
                .join();
    }

    private static int status(String route, String body, String token) throws IOException {
        HttpResponse<InputStream> response =
                token.isEmpty() ? send(route, body) : send(route, body, "Authorization", "Bearer " + token);
        response.body().close();
        return response.statusCode();
    }

    /** Every route that the description does not call open. */
    private static List<String> guardedRoutes() throws IOException {
        List<String> routes = new ArrayList<>(List.of("GET /registry/subjects", "PUT /registry/config/mine"));
        new com.fasterxml.jackson.dataformat.yaml.YAMLMapper()
                .readTree(send("GET /openapi.yml", "").body())
                .path("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) -> {
                    if (!operation.has("security")) {
                        routes.add(method.toUpperCase(Locale.ROOT) + " "
                                + path.replace("{feed}", "cases")
                                        .replace("{id}", "none")
                                        .replaceAll("reports$|erase$", "$0?region=None")
                                        .replaceAll("history|story$", "$0?region=A"));
                    }
                }));
        assertThat(routes).hasSizeGreaterThan(Catalogue.KINDS.size() + 8);
        return routes;
    }

    @Test
    void refusesMissingWrongAndExpiredCredentialsOnEveryRoute() throws Exception {
        List<String> bad;
        try (Provider impostor = new Provider()) {
            Supplier<JWTClaimsSet.Builder> both = () -> Provider.claims("read", "feed");
            bad = List.of(
                    "",
                    READER + "0",
                    LAPSED,
                    impostor.sign(both.get()),
                    new PlainJWT(both.get().build()).serialize(),
                    provider.sign(both.get().expirationTime(Provider.in(Duration.ofMinutes(-5)))),
                    provider.sign(both.get().expirationTime(null)),
                    provider.sign(both.get().notBeforeTime(Provider.in(Duration.ofMinutes(30)))),
                    provider.sign(both.get().issuer("https://other.example.org")),
                    provider.sign(both.get().audience("another")));
        }
        // Each failed login counts towards the limit, which has a test of its own.
        for (String route : guardedRoutes()) {
            for (int i = 0; i < (route.matches("POST.*session") ? 2 : bad.size()); i++) {
                assertThat(status(route, "", bad.get(i)))
                        .as(route + " with credential " + i)
                        .isEqualTo(401);
            }
        }
    }

    @Test
    void givesEachRoleItsOwnRoutes() throws Exception {
        Map<String, String> roles = Map.of(
                READER,
                "read",
                FEEDER,
                "feed",
                MANAGER,
                "manage",
                provider.sign(Provider.claims("read")),
                "read",
                provider.sign(Provider.claims("undercount:feed")),
                "feed",
                provider.sign(Provider.claims("admin")),
                "none");
        for (String route : guardedRoutes()) {
            String own = rolesOf(route);
            String allowed = route.endsWith("session")
                    ? ".*"
                    : route.endsWith("sync") ? "read|feed|manage" : route.endsWith("subjects") ? "read|feed" : own;
            List<Integer> granted =
                    route.matches("POST.*(loads|undo|None|/alerts/.*)|GET.*(/loads/none/.*|explanation)")
                            ? List.of(400, 404)
                            : route.matches(".*(bulletin|/export/.*)") ? List.of(200, 400) : List.of(200, 204);
            String body = route.startsWith("PUT")
                    ? "{\"compatibility\":\"FULL\"}"
                    : route.matches(".*cases(/plan)?") ? CASES + "A,2020-03-01,1" : "";
            for (Map.Entry<String, String> role : roles.entrySet()) {
                assertThat(status(route, body, role.getKey()))
                        .as(route + " as " + role.getValue())
                        .isIn(role.getValue().matches(allowed) ? granted : List.of(403));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/dashboard/app.js", "/asyncapi.yml", "/health/liveness", "/health/readiness"})
    void leavesOpenWhatHoldsNoData(String path) throws IOException {
        assertThat(status("GET " + path, "", "")).isEqualTo(200);
    }

    @Test
    void holdsAFeederToItsRegions() throws Exception {
        for (String token :
                List.of(STATE, provider.sign(Provider.claims("feed").claim("regions", List.of("BR-SP", "*, BR-SP"))))) {
            assertThat(status(
                            "POST /api/v1/feeds/cases",
                            CASES + "BR-SP,2020-03-01,5\n\"Santos, BR-SP\",2020-03-01,2",
                            token))
                    .isEqualTo(200);
            assertThat(status("POST /api/v1/feeds/cases", CASES + "BR-SP,2020-03-02,5\nBR-RJ,2020-03-01,2", token))
                    .isEqualTo(403);
            assertThat(status("POST /api/v1/feeds/hcw", "case_id,region,date\nBR-RJ:1,BR-SP,2020-03-01", token))
                    .isEqualTo(403);
            assertThat(status("POST /api/v1/feeds/hcw", "case_id,region,date\nBR-SP:1,BR-SP,2020-03-01", token))
                    .isEqualTo(200);
            assertThat(status("PUT /registry/config", "{\"compatibility\":\"NONE\"}", token))
                    .isEqualTo(403);
        }
        assertThat(status("POST /api/v1/sync", "", STATE)).isEqualTo(204);

        JsonNode days = Rows.JSON.readTree(
                send("GET /api/v1/inventories?feed=cases&date=2020-03-01&date=2020-03-02", "", "X-API-Key", READER)
                        .body());
        assertThat(Json.where(days, "region", "BR-SP")).hasSize(1);
        assertThat(Json.where(days, "region", "BR-RJ")).isEmpty();
    }

    @Test
    void showsPeopleByNameAndKnowsTheirLoadsBySubject() throws Exception {
        String token = provider.sign(Provider.claims("feed").claim("preferred_username", "duty officer"));
        String undo = undoOf("Named,2020-03-01,1", token);
        String other = provider.sign(Provider.claims("feed").subject("other").claim("preferred_username", "someone"));

        assertThat(status(undo, "", other)).isEqualTo(403);
        assertThat(new String(send(undo, "", "X-API-Key", token).body().readAllBytes(), UTF_8))
                .contains("\"by\":\"someone\"", "\"by_name\":\"duty officer\"", "\"undone_by\":\"duty officer\"");
    }

    private static String undoOf(String rows, String token) throws IOException {
        return "POST /api/v1/loads/%s/undo"
                .formatted(Rows.JSON
                        .readTree(send("POST /api/v1/feeds/cases", CASES + rows, "X-API-Key", token)
                                .body())
                        .path("load_id")
                        .asText());
    }

    @Test
    void letsAFeederUndoOnlyItsOwnLoadsAndAManagerEraseOnlyInItsRegions() throws IOException {
        String others = undoOf("BR-AM,2021-03-01,5", FEEDER);
        String own = undoOf("BR-SP,2021-03-01,5", STATE);

        assertThat(status(others, "", STATE)).isEqualTo(403);
        assertThat(status(others, "", DEPUTY)).isEqualTo(403);
        assertThat(status(own, "", FEEDER)).isEqualTo(403);
        assertThat(status("POST /api/v1/erase?region=BR-AM", "", DEPUTY)).isEqualTo(403);
        assertThat(status("POST /api/v1/erase?case_id=BR-AM:1", "", DEPUTY)).isEqualTo(403);
        assertThat(status("POST /api/v1/erase?region=BR-SP&truncate_inputs=true", "", DEPUTY))
                .isEqualTo(403);
        assertThat(status(own, "", STATE)).isEqualTo(200);
        assertThat(status(others, "", MANAGER)).isEqualTo(200);
        assertThat(status("POST /api/v1/erase?region=BR-AM", "", MANAGER)).isEqualTo(200);
    }

    @Test
    void holdsAFeederToItsParents() throws IOException {
        String header = "region,parent,date,new_cases\n";

        assertThat(status("POST /api/v1/feeds/cases", header + "BR-SP,BR-RJ,2021-04-01,5", STATE))
                .isEqualTo(403);
        assertThat(status("POST /api/v1/feeds/cases", header + "BR-SP,BR,2021-04-01,5", STATE))
                .isEqualTo(200);
    }

    @Test
    void takesItsCookieOnlyFromItsOwnPages() {
        String cookie = send("POST /api/v1/session", "", "X-API-Key", READER)
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        String pair = cookie.split(";")[0];

        assertThat(cookie).contains("HttpOnly", "SameSite=Strict", "Secure");
        assertThat(send("GET /api/v1/lags", "", "Cookie", pair, "Origin", url()).statusCode())
                .isEqualTo(200);
        assertThat(send("GET /api/v1/lags", "", "Cookie", pair, "Origin", "https://example.org")
                        .statusCode())
                .isEqualTo(403);
    }

    @Test
    void letsTheCommandLineLogIn() throws IOException {
        Path home = Scratch.folder();
        BiFunction<String, String, Program.Ended> run = (input, call) -> new Program(
                        input,
                        Map.of(
                                "XDG_CONFIG_HOME",
                                home.toString(),
                                "UNDERCOUNT_SERVER",
                                url(),
                                "UNDERCOUNT_TRUST",
                                certificate.toString()),
                        List.of((Program.INSTALLED + "/bin/undercount\t" + call).split("\t")))
                .end();

        assertThat(run.apply("", "query\tlags").err()).contains("undercount login");
        assertThat(run.apply(LAPSED, "login").code()).isEqualTo(1);
        assertThat(run.apply(READER + "\n", "login").succeeded().err())
                .contains("Logged in as reader")
                .doesNotContain(READER);
        assertThat(Files.getPosixFilePermissions(home.resolve("undercount/logins")))
                .allMatch(may -> may.name().startsWith("OWNER"));
        run.apply("", "query\tlags").succeeded();
        run.apply("", "login\t--forget").succeeded();
        assertThat(run.apply("", "query\tlags").code()).isEqualTo(1);
    }

    @Test
    void willNotListenBeyondLoopbackWithoutCredentials() {
        Program.Ended ended = Program.undercount("serve", "--host", "0.0.0.0", "--port", 0, "--kafka-port", 0)
                .end();

        assertThat(ended.code()).isEqualTo(2);
        assertThat(ended.err()).contains("will not listen on 0.0.0.0 without credentials");
    }

    private static String rolesOf(String route) {
        return route.matches(".*(erase|erasures|/export/).*")
                ? "manage"
                : route.matches("GET.*(/feeds/loads|/loads/none/.*)")
                        ? "read|feed|manage"
                        : route.startsWith("GET") && !route.endsWith("plans")
                                ? "read"
                                : route.contains("/alerts/")
                                        ? "manage"
                                        : route.endsWith("undo") ? "feed|manage" : "feed";
    }
}
