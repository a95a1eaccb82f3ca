package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Resources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The names and codes that publishers use for the same regions. Each line of a list starts with our name. */
public final class Places {
    private static final Map<String, Places> LISTS = new ConcurrentHashMap<>();

    private final Map<String, String> names = new HashMap<>();

    private Places(String list) {
        for (String line :
                list.equals("none") ? List.<String>of() : Resources.lines(Places.class, "places/" + list + ".txt")) {
            List<String> spellings = ReadOptions.alternatives(line);
            spellings.forEach(spelling -> names.put(Text.folded(spelling), spellings.get(0)));
        }
    }

    public static Places named(String list) {
        return LISTS.computeIfAbsent(list, Places::new);
    }

    public Optional<String> find(String name) {
        return names.isEmpty() ? Optional.empty() : Optional.ofNullable(names.get(Text.folded(name)));
    }
}
