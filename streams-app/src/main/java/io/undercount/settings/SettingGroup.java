package io.undercount.settings;

import java.util.ArrayList;
import java.util.List;

/** Collects settings as they are declared. */
public final class SettingGroup {
    private final List<Setting<?>> settings = new ArrayList<>();

    public <T> Setting<T> add(Setting<T> setting) {
        settings.add(setting);
        return setting;
    }

    public List<Setting<?>> all() {
        return List.copyOf(settings);
    }
}
