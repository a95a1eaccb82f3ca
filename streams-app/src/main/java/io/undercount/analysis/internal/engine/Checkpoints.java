package io.undercount.analysis.internal.engine;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a subject's jobs keep from one analysis to the next, so that their work follows what changed. All of a subject's
 * may be thrown away at any time, and its jobs then start from nothing with the same results. None outlasts a restart,
 * so their layouts may change freely. An analysis reads those of the last one, and its own take effect when it is published.
 */
public final class Checkpoints {
    private final Lookup<byte[]> stored;
    private final String prefix;
    private final @Nullable Edits edits;

    /** First the prefixes are cleared, and then the values are written, of which null deletes its name. */
    public record Edits(List<String> cleared, Map<String, byte @Nullable []> written) {}

    private Checkpoints(Lookup<byte[]> stored, String prefix, @Nullable Edits edits) {
        this.stored = stored;
        this.prefix = prefix;
        this.edits = edits;
    }

    /** For an analysis that will not be resumed. */
    public static Checkpoints discarded() {
        return new Checkpoints(Lookup.empty(), "", null);
    }

    public static Checkpoints after(Lookup<byte[]> stored) {
        return new Checkpoints(stored, "", new Edits(new ArrayList<>(), new HashMap<>()));
    }

    public Edits edits() {
        return requireNonNull(edits);
    }

    /** Those of one job, or of one of its parts. */
    public Checkpoints in(@Nullable Object... parts) {
        return new Checkpoints(stored, prefix + Keys.of(parts) + "/", edits);
    }

    private boolean isCleared(String name) {
        return edits == null
                || (!edits.cleared().isEmpty() && edits.cleared().stream().anyMatch(name::startsWith));
    }

    public Optional<Unpacker> get(Object name) {
        String key = prefix + name;
        return isCleared(key)
                ? Optional.empty()
                : Optional.ofNullable(stored.get(key)).map(Unpacker::new);
    }

    /** The first name that passes a test. */
    public Optional<String> first(Predicate<String> wanted) {
        List<String> found = new ArrayList<>(1);
        if (!isCleared(prefix)) {
            stored.scan(prefix, (key, value) -> {
                String name = key.substring(prefix.length());
                return !(wanted.test(name) && found.add(name));
            });
        }
        return found.stream().findFirst();
    }

    /** The writer is not called if they are discarded. */
    public void put(Object name, Consumer<Packer> writer) {
        if (edits != null) {
            Packer out = new Packer();
            writer.accept(out);
            edits.written().put(prefix + name, out.toBytes());
        }
    }

    public void remove(Object name) {
        if (edits != null) {
            edits.written().put(prefix + name, null);
        }
    }

    /** Notes a description of all that the others here rest on. If it is not the last one, they are cleared. Returns whether they hold. */
    public boolean holdFor(String description) {
        boolean same = get("").filter(in -> in.text().equals(description)).isPresent();
        if (!same) {
            clear();
            put("", out -> out.text(description));
        }
        return same;
    }

    public void clear() {
        if (edits != null) {
            edits.written().keySet().removeIf(key -> key.startsWith(prefix));
            if (!isCleared(prefix)) {
                edits.cleared().add(prefix);
            }
        }
    }
}
