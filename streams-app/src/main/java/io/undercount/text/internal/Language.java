package io.undercount.text.internal;

import java.util.Locale;
import java.util.stream.Stream;

/** The languages that Undercount writes. */
public enum Language {
    EN(Locale.UK),
    PT(new Locale("pt", "BR")),
    ES(new Locale("es"));

    private final Locale locale;

    Language(Locale locale) {
        this.locale = locale;
    }

    /** From a tag such as {@code pt} or {@code pt-BR}. */
    public static Language of(String tag) {
        return Stream.of(values())
                .filter(language -> language.name().equalsIgnoreCase(tag.split("[-_]", 2)[0]))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the language is en, pt or es, not '" + tag + "'"));
    }

    public Locale locale() {
        return locale;
    }
}
