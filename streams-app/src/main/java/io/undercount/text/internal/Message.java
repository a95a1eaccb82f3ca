package io.undercount.text.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A reason or a summary as data. Results carry it as JSON, such as {@code {"total_lacks":["North"]}}, beside its English
 * sentence.
 *
 * @param arguments each a {@link String}, a {@link Long}, a {@link Double}, a message, or a list of these
 */
public record Message(Code code, List<?> arguments) {
    private static final ObjectMapper JSON = new ObjectMapper();

    public Message {
        arguments = allPlain(arguments);
    }

    private static List<Object> allPlain(Collection<?> items) {
        Object[] plain = items.toArray();
        for (int i = 0; i < plain.length; i++) {
            plain[i] = plain(plain[i]);
        }
        return List.of(plain);
    }

    private static Object plain(Object argument) {
        if (argument instanceof Collection<?> items) {
            return allPlain(items);
        } else if (argument instanceof Integer number) {
            return number.longValue();
        } else if (argument instanceof Double number) {
            // Digits that no sentence shows would make an alert differ from its last message.
            return Double.isFinite(number) ? (Object) (Math.rint(number * 1e6) / 1e6 + 0.0) : number.toString();
        }
        return argument instanceof Long || argument instanceof Message ? argument : argument.toString();
    }

    /** Several reasons as one; empty if there is none. */
    public static Optional<Message> ofAll(List<Message> reasons) {
        return reasons.size() > 1
                ? Optional.of(Code.CLAUSES.with(reasons))
                : reasons.stream().findFirst();
    }

    /** Empty if the text is no message that this release knows. */
    public static Optional<Message> parse(@Nullable String json) {
        try {
            return json != null && read(JSON.readTree(json)) instanceof Message message
                    ? Optional.of(message)
                    : Optional.empty();
        } catch (JsonProcessingException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Object read(JsonNode node) {
        if (node.isObject() && node.size() == 1) {
            String key = node.fieldNames().next();
            return new Message(
                    Code.valueOf(key.toUpperCase(Locale.ROOT)),
                    node.get(key).valueStream().map(Message::read).toList());
        } else if (node.isArray()) {
            return node.valueStream().map(Message::read).toList();
        }
        return node.isNumber() ? node.numberValue() : node.asText();
    }

    /** Whether it has a code, itself or among its arguments. */
    public boolean holds(Code wanted) {
        return holds(this, wanted);
    }

    private static boolean holds(Object value, Code wanted) {
        return value instanceof Message message
                ? message.code == wanted || holds(message.arguments, wanted)
                : value instanceof List<?> items && items.stream().anyMatch(item -> holds(item, wanted));
    }

    /** The same with another text for an argument, such as a region's name for its code. */
    public Message with(String text, String instead) {
        return new Message(code, (List<?>) replaced(arguments, text, instead));
    }

    private static Object replaced(Object value, String text, String instead) {
        if (value instanceof List<?> items) {
            return items.stream().map(item -> replaced(item, text, instead)).toList();
        }
        return value instanceof Message message ? message.with(text, instead) : value.equals(text) ? instead : value;
    }

    public String toJson() {
        StringBuilder json = new StringBuilder();
        write(this, json);
        return json.toString();
    }

    private static void write(Object value, StringBuilder json) {
        if (value instanceof Message message) {
            write(
                    message.arguments,
                    json.append("{\"").append(message.code.key()).append("\":"));
            json.append('}');
        } else if (value instanceof List<?> items) {
            json.append('[');
            for (int i = 0; i < items.size(); i++) {
                write(items.get(i), json.append(i == 0 ? "" : ","));
            }
            json.append(']');
        } else if (value instanceof String text) {
            JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
            json.append('"');
        } else {
            json.append(value);
        }
    }

    public String english() {
        return Sentences.ENGLISH.of(this);
    }
}
