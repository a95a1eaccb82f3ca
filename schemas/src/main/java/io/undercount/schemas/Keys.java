package io.undercount.schemas;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Record keys: parts joined by slashes, with a slash or per cent sign inside a part escaped as in a URL. */
public final class Keys {
    /** The order of keys' UTF-8 bytes, in which rows are listed everywhere. */
    public static final Comparator<String> ORDER = Keys::compareByCodePoint;

    private Keys() {}

    /** A null part is left empty. */
    public static String of(@Nullable Object... parts) {
        String[] texts = new String[parts.length];
        for (int i = 0; i < parts.length; i++) {
            texts[i] = escaped(Objects.toString(parts[i], ""));
        }
        return String.join("/", texts);
    }

    /** One part as it stands in a key. */
    public static String escaped(String part) {
        return part.indexOf('%') < 0 && part.indexOf('/') < 0
                ? part
                : part.replace("%", "%25").replace("/", "%2F");
    }

    /** What all keys start with that have these parts and then more. */
    public static String prefix(Object... parts) {
        return of(parts) + "/";
    }

    public static List<String> parts(String key) {
        return Arrays.stream(key.split("/", -1))
                .map(part -> part.replace("%2F", "/").replace("%25", "%"))
                .toList();
    }

    private static int compareByCodePoint(String a, String b) {
        for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return Integer.compare(a.codePointAt(i), b.codePointAt(i));
            }
        }
        return Integer.compare(a.length(), b.length());
    }
}
