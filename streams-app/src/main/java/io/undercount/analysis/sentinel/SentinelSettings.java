package io.undercount.analysis.sentinel;

import io.undercount.analysis.internal.methods.sentinel.SentinelParameters;
import io.undercount.settings.Setting;
import java.util.List;

/**
 * The settings of the sentinel method.
 *
 * @deprecated Use {@link io.undercount.analysis.Analysis#SETTINGS}.
 */
@Deprecated
public final class SentinelSettings {
    private SentinelSettings() {}

    public static List<Setting<?>> all() {
        return SentinelParameters.all();
    }
}
