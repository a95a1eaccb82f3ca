package io.undercount.connectors.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.connectors.Document;
import io.undercount.connectors.internal.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.kafka.common.utils.Utils;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * The encoding of a text.
 *
 * @param doubt if the encoding could not be told, what to say should a cell that is needed depend on it
 */
record Encoding(Charset charset, Optional<String> doubt) {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final int MOST_WORDS = 2_000;

    /** With fewer bytes outside ASCII, the detector is often wrong. */
    private static final int LEAST_EVIDENCE = 64;

    /** Letters, and the signs that Western text has, with no more than two letters outside ASCII in a row. */
    private static final Pattern WESTERN_WORD = Pattern.compile(
            "(?!.*[À-ÿ]{3})(?=.*[A-Za-z])[\\p{ASCII}À-ÖØ-öø-ÿŒœŠšŽž\u00A0’‘“”–—°ºª´]+|[\u00A0àÀéÉèÈ–—°ºª€]");

    static Encoding of(Document document, Optional<String> stated) throws IOException {
        if (stated.isPresent()) {
            return sure(Charset.forName(stated.get()));
        }
        try (BOMInputStream in = withoutMark(document)) {
            if (in.hasBOM()) {
                return sure(Charset.forName(in.getBOMCharsetName()));
            }
            byte[] start = in.readNBytes(4);
            if (start.length == 4
                    && (start[0] == 0) == (start[2] == 0)
                    && (start[1] == 0) == (start[3] == 0)
                    && (start[0] == 0) != (start[1] == 0)) {
                return sure(start[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
            }
        }
        return judge(foreignWords(document));
    }

    private static Encoding sure(Charset charset) {
        return new Encoding(charset, Optional.empty());
    }

    private static Encoding judge(List<byte[]> words) {
        long unicode = words.stream().filter(word -> decodes(word, UTF_8)).count();
        if (2 * unicode >= words.size()) {
            return sure(UTF_8);
        }
        if (words.stream()
                        .filter(word ->
                                WESTERN_WORD.matcher(new String(word, WESTERN)).matches())
                        .count()
                >= 0.9 * words.size()) {
            return sure(WESTERN);
        }
        UniversalDetector detector = new UniversalDetector();
        for (byte[] word : words) {
            detector.handleData(word);
            detector.handleData(new byte[] {' '});
        }
        detector.dataEnd();
        String likely = detector.getDetectedCharset();
        long evidence = words.stream()
                .mapToLong(word ->
                        IntStream.range(0, word.length).filter(i -> word[i] < 0).count())
                .sum();
        if (likely != null
                && evidence >= LEAST_EVIDENCE
                && Charset.isSupported(likely)
                && !Charset.forName(likely).equals(WESTERN)
                && words.stream().allMatch(word -> decodes(word, Charset.forName(likely)))) {
            return sure(Charset.forName(likely));
        }
        return new Encoding(UTF_8, Optional.of(Refusal.ENCODING + "; " + Refusal.NAME_THE_ENCODING));
    }

    private static boolean decodes(byte[] word, Charset charset) {
        return new String(word, charset).indexOf('\uFFFD') < 0;
    }

    /** The distinct words that have a byte outside ASCII. */
    private static List<byte[]> foreignWords(Document document) throws IOException {
        Set<ByteBuffer> words = new LinkedHashSet<>();
        byte[] buffer = new byte[1 << 16];
        byte[] word = new byte[256];
        int length = 0;
        int bits = 0;
        try (InputStream in = new SequenceInputStream(document.open(), new ByteArrayInputStream(new byte[1]))) {
            for (int count = in.read(buffer); count >= 0 && words.size() < MOST_WORDS; count = in.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    // No multi-byte encoding uses the bytes below 0x40 within a common letter.
                    if (buffer[i] >= 0 && buffer[i] < 0x40) {
                        if (bits < 0 && length < word.length) {
                            words.add(ByteBuffer.wrap(Arrays.copyOf(word, length)));
                        }
                        length = 0;
                        bits = 0;
                    } else if (length < word.length) {
                        word[length++] = buffer[i];
                        bits |= buffer[i];
                    }
                }
            }
        }
        return words.stream().map(Utils::toArray).toList();
    }

    private static BOMInputStream withoutMark(Document document) throws IOException {
        return BOMInputStream.builder()
                .setInputStream(document.open())
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
    }

    /** Bytes that cannot be decoded become U+FFFD. */
    Reader open(Document document) throws IOException {
        return new InputStreamReader(withoutMark(document), charset);
    }
}
