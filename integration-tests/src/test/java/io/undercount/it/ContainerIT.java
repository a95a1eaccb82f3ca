package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Does what the Dockerfile and the Compose file say, without an engine. A folder stands for each image's root. */
class ContainerIT {
    /** Not under target, whose parents the image's user may not enter. */
    @TempDir
    private Path root;

    private final Map<String, String> environment = new HashMap<>();
    private String stage;
    private String user;

    private String inside(String image, String text) {
        return text.replaceAll("(?<=^|[ =])/(?=src|plugins|opt|data|run)", root.resolve(image) + "/");
    }

    private static void shell(Path folder, String command) {
        Program.start("sh", "-ec", "cd \"$0\"; " + command, folder).end().succeeded();
    }

    private void follow(String instruction, String rest) throws IOException {
        List<String> words = List.of(rest.split(" +"));
        switch (instruction) {
            case "FROM" -> stage = words.get(2);
            case "COPY" -> copy(words);
            case "USER" -> user = rest;
            case "ENV" -> words.forEach(pair -> environment.put(pair.split("=")[0], inside(stage, pair.split("=")[1])));
            case "RUN" -> {
                // The other stages only add a user.
                if (stage.equals("build")) {
                    shell(root.resolve("build/src"), inside(stage, rest));
                }
            }
            default -> assertThat(instruction).isIn("WORKDIR", "CMD", "VOLUME", "EXPOSE", "HEALTHCHECK", "ENTRYPOINT");
        }
    }

    private void copy(List<String> words) throws IOException {
        if (words.equals(List.of(".", "."))) {
            String ignored = Scratch.read(Needs.ROOT.resolve(".dockerignore"))
                    .lines()
                    .map(line -> "--exclude='" + line.replace("**/", "") + "'")
                    .collect(Collectors.joining(" "));
            shell(
                    Needs.ROOT,
                    "tar -c " + ignored + " . | tar -x -C '" + Files.createDirectories(root.resolve("build/src"))
                            + "'");
            return;
        }
        Path from = words.size() == 3
                ? Path.of(inside(words.get(0).replace("--from=", ""), words.get(1)))
                : root.resolve("build/src").resolve(words.get(0));
        Path to = Path.of(inside(stage, words.get(words.size() - 1)));
        Files.createDirectories(to.getParent());
        Program.start("cp", "-r", from, to).end().succeeded();
    }

    @Test
    void buildsAndStartsAsTheImagesUser() throws IOException {
        Needs.tool("node_modules");
        Needs.program("curl");
        String dockerfile =
                Scratch.read(Needs.ROOT.resolve("docker/Dockerfile")).replace("\\\n", "");
        for (String line :
                dockerfile.lines().filter(text -> text.matches("[A-Z]+ .*")).toList()) {
            follow(line.split(" ", 2)[0], line.split(" ", 2)[1]);
        }
        assertThat(root.resolve("connect/opt/plugins/undercount")).isDirectoryContaining("glob:**connectors*.jar");
        Path secrets = root.resolve("service/run/secrets");
        shell(
                root,
                "build/src/docker/make-secrets; mkdir -p service/data service/run/secrets; cp build/src/docker/secrets/* service/run/secrets; chmod a+rx .");

        JsonNode compose = new YAMLMapper()
                .readTree(Needs.ROOT.resolve("docker/docker-compose.yml").toFile())
                .path("x-service");
        compose.path("environment").forEachEntry((name, value) -> environment.put(name, value.asText()));
        int port = ReservedPorts.next();
        try (Backbone backbone = new Backbone()) {
            environment.replace("UNDERCOUNT_KAFKA_BOOTSTRAP_SERVERS", backbone.broker.address());
            environment.replace("UNDERCOUNT_KAFKA_SCHEMA_REGISTRY_URL", backbone.registryUrl());
            environment.replace("UNDERCOUNT_HTTP_HOST", "127.0.0.1");
            environment.put("UNDERCOUNT_HTTP_PORT", String.valueOf(port));
            environment.put("PATH", environment.get("PATH").replace("$PATH", System.getenv("PATH")));
            List<Object> command = new ArrayList<>(asUser());
            command.addAll(List.of("env", "undercount"));
            compose.path("command").forEach(word -> command.add(inside("service", word.asText())));
            try (Program service = new Program("", environment, command)) {
                service.awaitThat(() -> service.err().contains("Undercount is ready"));
                Program.start(Json.parse(dockerfile
                                        .replaceFirst("(?s).*HEALTHCHECK.*?(\\[.*?]).*", "$1")
                                        .replace("8080", "" + port))
                                .valueStream()
                                .map(JsonNode::asText)
                                .toArray())
                        .end()
                        .succeeded();
                assertThat(Json.of(
                                        "load",
                                        "--wait",
                                        "--server",
                                        "http://127.0.0.1:" + port,
                                        "--set",
                                        "token=" + Scratch.read(secrets.resolve("feed-key")),
                                        "--sari",
                                        Outbreak.file("A"))
                                .findValuesAsText("new"))
                        .containsExactly("326");
                assertThat(service.err().lines())
                        .allMatch(line -> Json.parse(line).isObject());
            }
        }
    }

    /** Only root can become another user. Anyone else is at least not root. */
    private List<Object> asUser() {
        if (!System.getProperty("user.name").equals("root")) {
            return List.of();
        }
        shell(root, "chown " + user + " service/data");
        return List.of(Needs.program("setpriv"), "--reuid", user, "--regid", user, "--clear-groups", "env", "-C", "/");
    }
}
