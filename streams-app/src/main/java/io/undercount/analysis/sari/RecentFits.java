package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.undercount.epi.sari.internal.FitLog;
import io.undercount.epi.sari.internal.Judgements;
import io.undercount.schemas.Keys;
import io.undercount.settings.Settings;

/** Keeps each series' last {@link FitLog} in memory, so that a report does not fit its settled quarters again. */
final class RecentFits {
    /** For a key and the cache's own entry. */
    private static final int OVERHEAD_BYTES = 300;

    private final Cache<String, FitLog> logs = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 7)
            .weigher((String series, FitLog log) -> OVERHEAD_BYTES + log.bytes())
            .executor(Runnable::run)
            .build();

    Judgements judge(WeeklySeries series, Settings settings) {
        String key = Keys.of(series.region, series.measure, series.ageGroup);
        Judgements judgements = series.judged(settings, requireNonNullElse(logs.getIfPresent(key), FitLog.EMPTY));
        logs.put(key, judgements.log());
        return judgements;
    }
}
