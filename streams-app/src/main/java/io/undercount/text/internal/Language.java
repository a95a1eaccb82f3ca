package io.undercount.text.internal;

import java.util.Locale;
import java.util.ResourceBundle;
import java.util.stream.Stream;

/** The languages that Undercount writes. */
@SuppressWarnings("ImmutableEnumChecker") // A bundle cannot be changed.
public enum Language {
    EN(Locale.UK),
    PT(new Locale("pt", "BR")),
    ES(new Locale("es"));

    private final Locale locale;
    private final ResourceBundle messages;

    Language(Locale locale) {
        this.locale = locale;
        messages = ResourceBundle.getBundle("io.undercount.text.internal.messages", locale);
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

    ResourceBundle messages() {
        return messages;
    }
}
