package io.undercount.analysis.sari;

import io.undercount.analysis.internal.methods.sari.SariParameters;
import io.undercount.settings.Setting;
import java.util.List;

/**
 * The settings of the sari method.
 *
 * @deprecated Use {@link io.undercount.analysis.Analysis#SETTINGS}.
 */
@Deprecated
public final class SariSettings {
    private SariSettings() {}

    public static List<Setting<?>> all() {
        return SariParameters.all();
    }
}
