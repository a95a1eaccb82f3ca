package io.undercount.connectors.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a long input's next items on another core, while the caller works on those in hand. The caller sees the same
 * items and the same fault, in the same order, as without it.
 */
public final class ReadAhead<T> {
    private static final int BATCH_BYTES = 128 << 10;

    /** A shorter input is not worth a thread. */
    private static final int BYTES_ALONE = 8 * BATCH_BYTES;

    private final IOSupplier<@Nullable T> source;
    private final ToIntFunction<T> bytes;

    private record Batch<T>(
            List<T> items, boolean last, @Nullable RuntimeException fault) {}

    /** The source gives null at its end. {@code bytes} tells about how large an item is, and is above zero. */
    public ReadAhead(IOSupplier<@Nullable T> source, ToIntFunction<T> bytes) {
        this.source = source;
        this.bytes = bytes;
    }

    /** Visits the items until the visitor returns false. Once it has ended in any way, the source is not in use. */
    public void forEach(Predicate<T> visitor) throws IOException {
        for (long read = 0; read < BYTES_ALONE; ) {
            T item = source.get();
            if (item == null || !visitor.test(item)) {
                return;
            }
            read += bytes.applyAsInt(item);
        }
        ExecutorService reader = Executors.newSingleThreadExecutor(job -> new Thread(job, "read-ahead"));
        CompletableFuture<Batch<T>> next = CompletableFuture.supplyAsync(this::read, reader);
        try {
            for (boolean more = true; more; ) {
                Batch<T> batch = next.join();
                next = batch.last() ? next : CompletableFuture.supplyAsync(this::read, reader);
                more = visit(batch, visitor);
            }
        } catch (CompletionException e) {
            throw e.getCause() instanceof Error error ? error : new AssertionError(e);
        } finally {
            next.exceptionally(fault -> null).join();
            reader.shutdown();
        }
    }

    private boolean visit(Batch<T> batch, Predicate<T> visitor) throws IOException {
        for (T item : batch.items()) {
            if (!visitor.test(item)) {
                return false;
            }
        }
        if (batch.fault() instanceof UncheckedIOException fault && fault.getCause() != null) {
            throw fault.getCause();
        }
        if (batch.fault() != null) {
            throw batch.fault();
        }
        return !batch.last();
    }

    private Batch<T> read() {
        List<T> items = new ArrayList<>();
        try {
            for (long read = 0; read < BATCH_BYTES; ) {
                T item = source.get();
                if (item == null) {
                    return new Batch<>(items, true, null);
                }
                items.add(item);
                read += bytes.applyAsInt(item);
            }
            return new Batch<>(items, false, null);
        } catch (IOException e) {
            return new Batch<>(items, true, new UncheckedIOException(e));
        } catch (RuntimeException e) {
            return new Batch<>(items, true, e);
        }
    }
}
