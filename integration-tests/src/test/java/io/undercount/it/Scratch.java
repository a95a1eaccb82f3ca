package io.undercount.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Files under {@code target}, where they can be read after a failure. */
final class Scratch {
    static final Path ROOT =
            Path.of(System.getProperty("undercount.scratch", "target/scratch")).toAbsolutePath();

    private Scratch() {}

    static Path folder() {
        try {
            return Files.createTempDirectory(Files.createDirectories(ROOT), "t");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path file(String name, String text) {
        try {
            return Files.writeString(folder().resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Path file(String name, List<String> lines) {
        return file(name, String.join("\n", lines) + "\n");
    }

    static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The rows of a CSV file without quoted cells, by column name. */
    static List<Map<String, String>> table(Path file) {
        List<String[]> lines =
                read(file).lines().map(line -> line.split(",", -1)).toList();
        String[] header = lines.get(0);
        return lines.stream()
                .skip(1)
                .map(cells -> IntStream.range(0, header.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> header[i], i -> cells[i])))
                .toList();
    }
}
