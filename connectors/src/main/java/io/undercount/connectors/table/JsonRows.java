package io.undercount.connectors.table;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.undercount.connectors.Document;
import io.undercount.connectors.Limits;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.Envelope;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON Lines, an array of objects, or an object with such an array inside. Nested names are joined by full stops. */
final class JsonRows implements Table {
    static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.NESTING)
                    .maxStringLength(Limits.ROW_CHARS)
                    .build())
            .build();

    private final Document document;
    private final Encoding encoding;
    private final @Nullable Envelope envelope;
    private final Set<String> names = new LinkedHashSet<>();

    /** The envelope is null unless outer objects hold the rows. */
    JsonRows(Document document, Encoding encoding, @Nullable Envelope envelope) throws IOException {
        this.document = document;
        this.encoding = encoding;
        this.envelope = envelope;
        // Any object may leave names out, so the header is only known at the end.
        new Walk((line, object) -> {
                    names.addAll(object.keySet());
                    checkWidth(names.size());
                    return true;
                })
                .run();
    }

    static boolean holdsJson(Document document, Encoding encoding) throws IOException {
        try (Reader text = encoding.open(document)) {
            char[] start = new char[4096];
            return Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[{\\[\\]])")
                    .matcher(new String(start, 0, org.apache.commons.io.IOUtils.read(text, start)))
                    .lookingAt();
        }
    }

    /** Empty unless outer objects hold the rows. */
    static Optional<Envelope> envelopeOf(Document document, Encoding encoding) throws IOException {
        if (!wrapsRows(document, encoding)) {
            return Optional.empty();
        }
        try (JsonParser in = JSON.createParser(encoding.open(document))) {
            return Optional.of(Envelope.of(in));
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    /** Whether the outermost objects hold the rows: there is only one, or the first has most of its values in arrays. */
    private static boolean wrapsRows(Document document, Encoding encoding) throws IOException {
        try (JsonParser in = JSON.createParser(encoding.open(document))) {
            long own = 0;
            long inArrays = 0;
            boolean table = false;
            int arrays = 0;
            while (in.nextToken() != null && !in.getParsingContext().inRoot() && inArrays <= 2 * own + Limits.COLUMNS) {
                JsonToken token = in.currentToken();
                arrays += changeOfDepth(token);
                own += token == JsonToken.FIELD_NAME && arrays == 0 ? 1 : 0;
                table |= token == JsonToken.START_ARRAY && arrays > 1;
                if (token == JsonToken.START_ARRAY
                        && in.getParsingContext().getParent().inRoot()) {
                    return false;
                }
                inArrays += token == JsonToken.FIELD_NAME && arrays > 0 ? 1 : 0;
            }
            return table || inArrays > own || in.nextToken() == null;
        } catch (JsonProcessingException e) {
            // The walk says where the fault is.
            return false;
        }
    }

    private static int changeOfDepth(JsonToken token) {
        return token == JsonToken.START_ARRAY ? 1 : token == JsonToken.END_ARRAY ? -1 : 0;
    }

    private void checkWidth(int width) {
        if (width > Limits.COLUMNS) {
            throw Limits.passed(document.name(), "its width", Limits.COLUMNS, "columns");
        }
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        if (visitor.row(0, List.copyOf(names))) {
            new Walk((line, object) -> visitor.row(
                            line,
                            names.stream()
                                    .map(name -> object.getOrDefault(name, ""))
                                    .toList()))
                    .run();
        }
    }

    @Override
    public String form() {
        return "JSON in " + encoding.charset();
    }

    @Override
    public Optional<String> encodingDoubt() {
        return encoding.doubt();
    }

    /** One pass over the objects. */
    private final class Walk {
        private final BiPredicate<Long, Map<String, String>> visitor;
        private boolean wanted = true;
        private long rows;
        private long line;
        private long chars;

        Walk(BiPredicate<Long, Map<String, String>> visitor) {
            this.visitor = visitor;
        }

        void run() throws IOException {
            try (JsonParser in = JSON.createParser(encoding.open(document))) {
                while (wanted && in.nextToken() != null) {
                    if (in.isExpectedStartArrayToken()) {
                        array(in, true);
                    } else {
                        object(in, envelope != null);
                    }
                }
            } catch (StreamConstraintsException e) {
                throw new UnreadableInputException(
                        document.name(),
                        "it is over the limit of %d levels of nesting, or a value is too long"
                                .formatted(Limits.NESTING));
            } catch (JsonProcessingException e) {
                // The parser's own message quotes the file, which may hold a patient's details.
                String cause = String.valueOf(e.getOriginalMessage()).startsWith("Duplicate")
                        ? "an object has a name twice"
                        : "this is not valid JSON";
                throw new UnreadableInputException(
                        document.name() + ":"
                                + (e.getLocation() == null ? 1 : e.getLocation().getLineNr()),
                        cause);
            }
        }

        private void array(JsonParser in, boolean onlyObjects) throws IOException {
            while (wanted && in.nextToken() != JsonToken.END_ARRAY) {
                if (onlyObjects || in.isExpectedStartObjectToken()) {
                    object(in, false);
                } else {
                    in.skipChildren();
                }
            }
        }

        private void object(JsonParser in, boolean mayWrapRows) throws IOException {
            long start = in.currentTokenLocation().getLineNr();
            if (!in.isExpectedStartObjectToken()) {
                in.skipChildren();
                throw new UnreadableInputException(
                        document.name() + ":" + start, "each row of a JSON file must be an object");
            }
            long before = rows;
            Map<String, String> object = new LinkedHashMap<>();
            chars = 0;
            fields(in, "", object, mayWrapRows);
            // A reply of several pages may end with an empty one.
            if (rows == before && !(mayWrapRows && rows > 0)) {
                rows++;
                // Objects that share a line are told apart by their count.
                line = Math.max(line + 1, start);
                wanted = visitor.test(line, object);
            }
        }

        private void fields(JsonParser in, String prefix, Map<String, String> object, boolean mayWrapRows)
                throws IOException {
            while (wanted && in.nextToken() != JsonToken.END_OBJECT) {
                String name = prefix + in.currentName();
                JsonToken token = in.nextToken();
                if (token == JsonToken.START_OBJECT) {
                    fields(in, name + ".", object, mayWrapRows);
                } else if (token == JsonToken.START_ARRAY && mayWrapRows) {
                    if (requireNonNull(envelope).holdsRows(name)) {
                        array(in, false);
                    } else {
                        in.skipChildren();
                    }
                } else {
                    String text = text(in);
                    object.put(name, text);
                    checkWidth(object.size());
                    chars += name.length() + text.length();
                    if (chars > Limits.ROW_CHARS) {
                        throw Limits.passed(document.name(), "an object's length", Limits.ROW_CHARS, "characters");
                    }
                }
            }
        }
    }

    static String text(JsonParser in) throws IOException {
        return switch (in.currentToken()) {
            case VALUE_NULL -> "";
            case VALUE_NUMBER_FLOAT ->
                in.getText().matches("-?\\d+\\.\\d+") ? Table.spelt(in.getDecimalValue()) : in.getText();
            case START_ARRAY, START_OBJECT -> {
                in.skipChildren();
                yield "[…]";
            }
            default -> in.getText();
        };
    }
}
