package io.undercount.connectors;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.output.DeferredFileOutputStream;
import org.apache.kafka.common.utils.Utils;

/** Bytes to be read again: in memory while they are few, and then in a temporary file that only this user can read. */
final class Spool implements AutoCloseable {
    private static final int MEMORY_BYTES = 4 << 20;

    private final DeferredFileOutputStream bytes = DeferredFileOutputStream.builder()
            .setThreshold(MEMORY_BYTES)
            .setPrefix("undercount")
            .get();
    private final DataOutputStream out = new DataOutputStream(new BufferedOutputStream(bytes, 1 << 16));

    DataOutputStream out() {
        return out;
    }

    /** Ends the writing. */
    InputStream open() throws IOException {
        out.close();
        return bytes.isInMemory() ? bytes.toInputStream() : new BufferedInputStream(bytes.toInputStream(), 1 << 16);
    }

    @Override
    public void close() {
        Utils.closeQuietly(bytes, "a temporary file");
        if (!bytes.isInMemory()) {
            FileUtils.deleteQuietly(bytes.getFile());
        }
    }
}
