package io.undercount.topology;

import static java.util.Objects.requireNonNull;

import io.undercount.settings.Setting;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** One memory budget for the caches and write buffers of every RocksDB in the process. */
public final class RocksMemory implements RocksDBConfigSetter {
    static final Setting<Integer> MEGABYTES = Setting.integer(
            "rocksdb.megabytes", 256, 32, 1_000_000, "Memory outside the heap for all stores together.");

    private static @Nullable Budget budget;

    private record Budget(long bytes, Cache cache, WriteBufferManager writeBuffers) {}

    /** The first call in a process fixes the budget. */
    static synchronized void allot(int megabytes) {
        if (budget == null) {
            RocksDB.loadLibrary();
            long bytes = (long) megabytes << 20;
            Cache cache = new LRUCache(bytes, -1, false, 0.1);
            budget = new Budget(bytes, cache, new WriteBufferManager(bytes / 2, cache));
        }
    }

    /** Puts a database under the budget, of which one of its write buffers may take a share. */
    public static synchronized void apply(Options options, BlockBasedTableConfig table, double share) {
        Budget shared = requireNonNull(budget, "allot() comes first");
        table.setBlockCache(shared.cache());
        table.setCacheIndexAndFilterBlocks(true);
        table.setCacheIndexAndFilterBlocksWithHighPriority(true);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(shared.writeBuffers());
        options.setCompressionType(org.rocksdb.CompressionType.LZ4_COMPRESSION);
        options.setWriteBufferSize((long) (share * shared.bytes()));
        options.setKeepLogFileNum(2);
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
        // There are dozens of stores. If they filled the budget, each write to the view would cause a tiny flush.
        apply(options, (BlockBasedTableConfig) options.tableFormatConfig(), 1.0 / 128);
    }

    @Override
    public void close(String store, Options options) {
        // The budget outlives each store.
    }
}
