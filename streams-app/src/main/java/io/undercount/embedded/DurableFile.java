package io.undercount.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/** Replaces a file so that a crash leaves either the old one or the new one. */
final class DurableFile {
    private DurableFile() {}

    static void write(Path file, String text) throws IOException {
        Path fresh = file.resolveSibling(file.getFileName() + ".new");
        Files.writeString(fresh, text);
        Utils.flushFileIfExists(fresh);
        Utils.atomicMoveWithFallback(fresh, file);
    }
}
