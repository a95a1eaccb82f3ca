package io.undercount.it;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.cli.Main;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.ResultKind;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs {@code analyze} and {@code backtest} of a release and of this build, and names each result that differs in its first
 * eight digits. Fields that the release lacks are passed over. Files in a folder named {@code together} are read as one input,
 * each as the feed that its name starts with, and with the settings in {@code settings.txt}.
 */
final class CompareRelease {
    private static final double DIGITS = 1e-8;

    /** Figures are given to six decimals, and the last can be rounded either way. */
    private static final double ROUNDING = 1.1e-6;

    private static final List<List<String>> VARIANTS = List.of(
            List.of(),
            List.of("--calendar", "iso", "--set", "sari.onset=change-point", "--set", "ascertainment.fatality=0.007"),
            List.of("--value", "parent=All", "--set", "ascertainment.fatality=0.007"),
            List.of("--set", "sari.rupture=2020-W11", "--as-of", "2020-09-01"));

    private final java.lang.reflect.Method released;
    private int runs;
    private long rows;
    private int differences;

    private record Answer(int code, String out) {}

    private CompareRelease(Path release) throws IOException, ReflectiveOperationException {
        List<URL> jars = new ArrayList<>();
        for (File jar : release.resolve("lib").toFile().listFiles()) {
            jars.add(jar.toURI().toURL());
        }
        released = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())
                .loadClass(Main.class.getName())
                .getMethod("run", PrintWriter.class, PrintWriter.class, String[].class);
    }

    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        Locale.setDefault(Locale.ROOT);
        CompareRelease comparison = new CompareRelease(Path.of(args[0]));
        for (String folder : Arrays.copyOfRange(args, 1, args.length)) {
            try (Stream<Path> tree = Files.walk(Path.of(folder))) {
                for (Path path : tree.sorted().toList()) {
                    comparison.visit(path);
                }
            }
        }
        System.out.printf(
                "%d of %d runs differ; they gave %d rows%n", comparison.differences, comparison.runs, comparison.rows);
        System.exit(comparison.differences == 0 && comparison.rows > 0 ? 0 : 1);
    }

    private void visit(Path path) throws IOException, ReflectiveOperationException {
        if (Files.isDirectory(path) && path.getFileName().toString().startsWith("together")) {
            List<String> inputs = new ArrayList<>();
            for (File file : Stream.of(path.toFile().listFiles()).sorted().toList()) {
                if (file.getName().equals("settings.txt")) {
                    Files.readAllLines(file.toPath()).forEach(setting -> inputs.addAll(List.of("--set", setting)));
                } else {
                    inputs.addAll(List.of("--" + file.getName().split("\\W")[0], file.toString()));
                }
            }
            compareAll(inputs);
        } else if (Files.isRegularFile(path)
                && !path.getParent().getFileName().toString().startsWith("together")) {
            for (Feed feed : Feed.values()) {
                for (List<String> variant : VARIANTS) {
                    compareAll(Stream.concat(Stream.of("--" + feed, path.toString()), variant.stream())
                            .toList());
                }
            }
        }
    }

    private void compareAll(List<String> inputs) throws ReflectiveOperationException {
        for (ResultKind<?> kind : Catalogue.KINDS) {
            // An input that both refuse is refused for every kind.
            if (compare(List.of("analyze", kind.name()), inputs) == ExitCodes.BAD_CALL) {
                return;
            }
        }
        if (inputs.contains("--sari") && !inputs.contains("--as-of")) {
            compare(List.of("backtest"), inputs);
        }
    }

    /** Returns the release's exit code. */
    private int compare(List<String> command, List<String> inputs) throws ReflectiveOperationException {
        String[] call = Stream.of(command, inputs, List.of("--format", "json"))
                .flatMap(List::stream)
                .toArray(String[]::new);
        Answer before = run(released, call);
        Answer now = run(Main.class.getMethod("run", released.getParameterTypes()), call);
        runs++;
        rows += Json.parse(before.out()).size();
        Optional<String> difference = before.code() != now.code()
                ? Optional.of("exit code " + before.code() + " became " + now.code())
                : difference(Json.parse(before.out()), Json.parse(now.out()));
        difference.ifPresent(text -> {
            differences++;
            System.out.println(String.join(" ", call) + "\n  " + text);
        });
        return before.code();
    }

    private static Answer run(java.lang.reflect.Method main, String[] call) throws ReflectiveOperationException {
        StringWriter out = new StringWriter();
        return new Answer(
                (int) main.invoke(null, new PrintWriter(out), new PrintWriter(java.io.Writer.nullWriter()), call),
                out.toString());
    }

    private static Optional<String> difference(JsonNode before, JsonNode now) {
        if (before.size() != now.size()) {
            return Optional.of(before.size() + " rows became " + now.size());
        }
        return IntStream.range(0, before.size())
                .boxed()
                .flatMap(i -> before.get(i)
                        .propertyStream()
                        // A reject of a file has the time at which it was read.
                        .filter(field -> !field.getKey().equals("at")
                                && !agree(field.getValue(), now.get(i).path(field.getKey())))
                        .map(field ->
                                field.getKey() + " became " + now.get(i).path(field.getKey()) + " in " + before.get(i)))
                .findFirst();
    }

    private static boolean agree(JsonNode before, JsonNode now) {
        if (before.isNumber() && now.isNumber()) {
            return Math.abs(before.asDouble() - now.asDouble())
                    <= Math.max(ROUNDING, DIGITS * Math.abs(before.asDouble()));
        }
        if (before.isContainerNode() && before.size() == now.size()) {
            return before.isArray()
                    ? IntStream.range(0, before.size()).allMatch(i -> agree(before.get(i), now.path(i)))
                    : before.propertyStream().allMatch(field -> agree(field.getValue(), now.path(field.getKey())));
        }
        return before.equals(now);
    }
}
