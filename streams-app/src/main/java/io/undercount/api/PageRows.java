package io.undercount.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.situation.internal.Results;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The rows of a page or an export. They are read a batch at a time, so that few are in memory. */
final class PageRows implements Iterator<ObjectNode> {
    private static final int BATCH = 1_000;

    private final ResultQuery query;
    private final Results results;
    private ResultQuery.Page batch;
    private int place;
    private long left;

    PageRows(ResultQuery query, Results results) {
        this.query = query;
        this.results = results;
        left = query.limit() == 0 ? Long.MAX_VALUE : query.limit();
        batch = read(query.after());
    }

    private ResultQuery.Page read(String after) {
        ResultQuery.Page read = query.part(after, (int) Math.min(BATCH, left)).run(results);
        boolean cutShort = read.rows().size() < Math.min(BATCH, left);
        left = cutShort && query.limit() > 0 ? 0 : left - read.rows().size();
        return read;
    }

    /** Whether none is left to be read. */
    boolean areAllHeld() {
        return batch.next() == null || left == 0;
    }

    /** Once all are taken, the key after which the next page starts, if there is one. */
    @Nullable
    String following() {
        return batch.next();
    }

    @Override
    public boolean hasNext() {
        while (place == batch.rows().size() && !areAllHeld()) {
            batch = read(requireNonNull(batch.next()));
            place = 0;
        }
        return place < batch.rows().size();
    }

    @Override
    public ObjectNode next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return batch.rows().get(place++);
    }
}
