package io.undercount.settings;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Reads settings from a file and from the environment. */
public final class SettingSources {
    private static final String PREFIX = "UNDERCOUNT_";

    private SettingSources() {}

    /** YAML or JSON by the file's extension, where nested keys are joined by full stops; else Java properties. */
    public static Map<String, String> fromFile(Path file) {
        Map<String, String> values = new LinkedHashMap<>();
        try {
            String text = Files.readString(file).replace("\uFEFF", "");
            if (file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(ya?ml|json)")) {
                JsonNode root = new YAMLMapper().readTree(text);
                if (root.isValueNode() && !root.isNull()) {
                    throw new BadSettingException(file + ": expected lines of the form key: value");
                }
                root.properties().forEach(entry -> flatten(entry.getKey(), entry.getValue(), values));
            } else {
                Properties properties = new Properties();
                properties.load(new StringReader(text));
                properties.stringPropertyNames().forEach(key -> values.put(key, properties.getProperty(key)));
            }
        } catch (NoSuchFileException e) {
            throw new BadSettingException(file + ": no such file");
        } catch (JsonProcessingException e) {
            // The parser's own message quotes the line, which may hold a password.
            int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
            throw new BadSettingException(file + ":" + line + ": this is not valid YAML");
        } catch (IOException | IllegalArgumentException e) {
            throw new BadSettingException(file + ": cannot read it as text in UTF-8 (" + e.getMessage() + ")");
        }
        return values;
    }

    private static void flatten(String key, JsonNode node, Map<String, String> values) {
        if (node.isObject()) {
            node.properties().forEach(entry -> flatten(key + "." + entry.getKey(), entry.getValue(), values));
        } else if (node.isArray()) {
            values.put(key, node.valueStream().map(JsonNode::asText).collect(Collectors.joining(",")));
        } else {
            values.put(key, node.isNull() ? "" : node.asText());
        }
    }

    /** Unknown variables only get a warning: Kubernetes sets some like {@code UNDERCOUNT_PORT} by itself. */
    public static Map<String, String> fromEnvironment(
            Map<String, String> environment, List<Setting<?>> known, Consumer<String> warnings) {
        Map<String, String> values = new LinkedHashMap<>();
        environment.forEach((variable, value) -> {
            if (variable.startsWith(PREFIX)) {
                String name = variable.substring(PREFIX.length());
                keyOf(name, known)
                        .ifPresentOrElse(
                                key -> values.put(key, value),
                                () -> warnings.accept(variable + " is no setting and is ignored; the nearest is "
                                        + Settings.nearest(dotted(name), known)));
            }
        });
        return values;
    }

    private static Optional<String> keyOf(String name, List<Setting<?>> known) {
        Optional<String> exact = known.stream()
                .filter(setting -> setting.answersTo(setting.key()))
                .map(Setting::key)
                .filter(key -> asInVariable(key).equals(name))
                .findFirst();
        return exact.or(() -> known.stream()
                .filter(setting -> setting.scope() != Setting.Scope.SINGLE)
                .filter(setting -> name.startsWith(asInVariable(setting.key()) + "_"))
                .findFirst()
                .map(setting -> {
                    String rest = name.substring(setting.key().length() + 1);
                    return setting.key() + "." + (setting.scope() == Setting.Scope.FAMILY ? dotted(rest) : rest);
                }));
    }

    private static String dotted(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '.');
    }

    static String asInVariable(String name) {
        return name.toUpperCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "_");
    }
}
