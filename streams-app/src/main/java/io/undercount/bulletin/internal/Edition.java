package io.undercount.bulletin.internal;

import io.undercount.avro.Measure;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.EpiWeek;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Setting;
import io.undercount.settings.Settings;
import io.undercount.situation.internal.Request;
import io.undercount.text.internal.Language;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Which bulletin is wanted.
 *
 * @param week null for the latest
 *
 */
public record Edition(@Nullable EpiWeek week, Locale language, Request request, SmallCounts small) {
    public static final Setting<Locale> LANGUAGE = Setting.of(
            "bulletin.language", "", Edition::language, "en, pt or es. Without it, bulletins are in English.");

    /** An empty text stands for the default. */
    public static Edition of(String week, String language, String measure, Settings settings) {
        try {
            return new Edition(
                    week.isEmpty() ? null : EpiWeek.parse(week),
                    language.isEmpty() ? settings.find(LANGUAGE).orElse(Locale.UK) : language(language),
                    new Request(measure(measure), "", ""),
                    new SmallCounts(settings));
        } catch (IllegalArgumentException e) {
            throw new BadSettingException(String.valueOf(e.getMessage()));
        }
    }

    private static Locale language(String text) {
        return Language.of(text).locale();
    }

    /** Null for an empty text. */
    public static @Nullable Measure measure(String text) {
        if (!text.matches("|cases|deaths")) {
            throw new BadSettingException("measure is cases or deaths");
        }
        return text.isEmpty() ? null : Measure.valueOf(text);
    }

    public Edition hidingAtLeast(int threshold) {
        return new Edition(week, language, request, new SmallCounts(Math.max(threshold, small.threshold())));
    }

    /** The empty text stands for all. */
    public Edition narrowedTo(String ageGroup, String pathogen) {
        return new Edition(week, language, new Request(request.measure(), ageGroup, pathogen), small);
    }
}
