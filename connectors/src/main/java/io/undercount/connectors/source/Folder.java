package io.undercount.connectors.source;

import io.undercount.connectors.UnreadableInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which files of a folder are whole and have not been read as they now are. */
final class Folder {
    private static final Pattern UNFINISHED =
            Pattern.compile("(?is)[.~].*|.*\\.(tmp|temp|part|partial|filepart|crdownload|swp)|.*~");

    /** A text that stops in the middle of a line must rest this many times as long. */
    private static final int MID_LINE_PATIENCE = 6;

    private final SourceSpec spec;
    private final Map<Version, Instant> firstSeen = new HashMap<>();
    private final Set<Version> done = new HashSet<>();

    /** A file as it was at one look. */
    record Version(Path path, long size, Instant modified) {
        static Optional<Version> of(Path path) {
            try {
                BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
                return Optional.of(new Version(
                                path, file.size(), file.lastModifiedTime().toInstant()))
                        .filter(version -> file.isRegularFile() && file.size() > 0);
            } catch (IOException gone) {
                return Optional.empty();
            }
        }

        boolean isCurrent() {
            return of(path).equals(Optional.of(this));
        }
    }

    Folder(SourceSpec spec) {
        this.spec = spec;
    }

    /** Oldest first. The files after one that is due are due again, since they may have to overrule it. */
    List<Version> due(Instant now) {
        List<Version> files = list();
        firstSeen.keySet().retainAll(new HashSet<>(files));
        done.retainAll(firstSeen.keySet());
        files.forEach(file -> firstSeen.putIfAbsent(file, now));
        return files.stream()
                .filter(file -> done.contains(file) || isWhole(file, now))
                .dropWhile(done::contains)
                .toList();
    }

    void markRead(Version file) {
        done.add(file);
    }

    private List<Version> list() {
        PathMatcher wanted = spec.matcher();
        try (Stream<Path> paths = Files.list(Path.of(spec.location()))) {
            return paths.filter(path -> wanted.matches(path.getFileName())
                            && !UNFINISHED
                                    .matcher(path.getFileName().toString())
                                    .matches())
                    .flatMap(path -> Version.of(path).stream())
                    .sorted(Comparator.comparing(Version::modified).thenComparing(Version::path))
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new UnreadableInputException(spec.location(), "this is no folder that can be read");
        }
    }

    private boolean isWhole(Version file, Instant now) {
        Duration rest = Duration.between(firstSeen.getOrDefault(file, now), now);
        return rest.compareTo(spec.settle()) >= 0
                && (rest.compareTo(spec.settle().multipliedBy(MID_LINE_PATIENCE)) >= 0 || !stopsMidLine(file));
    }

    /** The other forms show by themselves that they are cut short. */
    private static boolean stopsMidLine(Version file) {
        try (RandomAccessFile bytes = new RandomAccessFile(file.path().toFile(), "r")) {
            bytes.seek(file.size() - 1);
            return !file.path().toString().matches("(?is).*\\.(gz|xlsx|avro)") && "\n\r\0]}".indexOf(bytes.read()) < 0;
        } catch (IOException e) {
            return true;
        }
    }
}
