package io.undercount.text.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class SentencesTest {
    private static Properties fileOf(Language language) throws IOException {
        try (InputStream in = Code.class.getResourceAsStream(
                "messages_" + language.name().toLowerCase(Locale.ROOT) + ".properties")) {
            Properties sentences = new Properties();
            sentences.load(in);
            return sentences;
        }
    }

    private static List<String> placeholders(String sentence) {
        return Pattern.compile("\\{[^}]*}")
                .matcher(sentence)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** A count in another style would escape the hiding of small numbers in that language alone. */
    @ParameterizedTest
    @EnumSource(Language.class)
    void wordsEveryCodeWithTheSameArgumentsAsEnglish(Language language) throws IOException {
        Properties english = fileOf(Language.EN);
        Properties translated = fileOf(language);

        assertThat(translated.stringPropertyNames()).isEqualTo(english.stringPropertyNames());
        assertThat(translated.stringPropertyNames().stream().filter(key -> !key.startsWith("term.")))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Code.values()).map(Code::key).toList());
        english.stringPropertyNames()
                .forEach(key -> assertThat(placeholders(translated.getProperty(key)))
                        .as(key)
                        .containsExactlyInAnyOrderElementsOf(placeholders(english.getProperty(key))));
    }

    @Test
    void writesNumbersAsEachLanguageDoesAndHidesSmallCounts() {
        Message range = Code.COUNT_BETWEEN.with(3, 12_345.4);

        assertThat(range.english()).isEqualTo("3 to 12,345");
        assertThat(new Sentences(Language.PT, 5).of(range)).isEqualTo("<5 a 12.345");
    }

    @Test
    void leavesANameAsItIsInJsonAndInTheSentence() {
        String name = "São \"Paulo\" {0} $1 \\ 3";
        Message message = Code.CLAUSES.with(List.of(Code.TOTAL_LACKS.with(name), Code.COUNT_BETWEEN.with(1, 2.5)));

        assertThat(Message.parse(message.toJson())).contains(message);
        assertThat(new Sentences(Language.EN, 5).of(message)).isEqualTo("the total lacks " + name + "; <5 to <5");
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", "a sentence", "{\"of_a_later_release\":[]}", "[1]"})
    void takesNothingElseForAMessage(String json) {
        assertThat(Message.parse(json)).isEmpty();
    }
}
