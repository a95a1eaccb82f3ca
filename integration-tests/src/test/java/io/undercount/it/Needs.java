package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What some tests need beyond a JDK. Without it they skip, or fail if {@code undercount.no-skips} is true. */
final class Needs {
    static final Path ROOT = Path.of(System.getProperty("undercount.root"));

    private Needs() {}

    static Path data(String file) {
        return inFolder("undercount.data", file);
    }

    static Path tool(String file) {
        return inFolder("undercount.tools", file);
    }

    static Path program(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), "needs " + name + " on the PATH");
        return found.orElseThrow();
    }

    private static Path inFolder(String property, String file) {
        String folder = System.getProperty(property, "");
        Path path = ROOT.resolve(folder).resolve(file);
        that(!folder.isBlank() && Files.exists(path), "needs " + file + " in the folder that -D" + property + " names");
        return path;
    }

    static boolean runsFaults() {
        return System.getProperty("faults.seed") != null || Boolean.getBoolean("undercount.no-skips");
    }

    static void that(boolean present, String reason) {
        if (Boolean.getBoolean("undercount.no-skips")) {
            assertThat(present).as(reason).isTrue();
        }
        Assumptions.assumeTrue(present, reason);
    }
}
