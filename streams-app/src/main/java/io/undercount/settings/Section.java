package io.undercount.settings;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A part of a YAML or JSON file. A mistake raises a {@link BadSettingException} that names its place. */
public final class Section {
    private final String place;
    private final JsonNode node;

    private Section(String place, JsonNode node) {
        this.place = place;
        this.node = node;
    }

    public static Section parse(String file, String text) {
        try {
            JsonNode root = YAMLMapper.builder()
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build()
                    .readTree(text.replace("\uFEFF", ""));
            return new Section(file + ":", root);
        } catch (JsonProcessingException e) {
            throw new BadSettingException(
                    file + ":" + (e.getLocation() == null ? 1 : e.getLocation().getLineNr())
                            + ": this is not valid YAML, or has a key twice");
        }
    }

    public Section get(String key) {
        return new Section(place + (place.endsWith(":") ? " " : ".") + key, node.path(key));
    }

    public boolean isGiven() {
        return !node.isMissingNode() && !node.isNull();
    }

    public boolean isList() {
        return node.isArray();
    }

    public List<String> keys() {
        return node.propertyStream().map(Map.Entry::getKey).toList();
    }

    public List<Section> items() {
        return IntStream.range(0, node.isArray() ? node.size() : 0)
                .mapToObj(i -> new Section(place + "[" + (i + 1) + "]", node.get(i)))
                .toList();
    }

    /** Refuses any other key. */
    public Section allowing(List<String> known) {
        if (isGiven() && !node.isObject()) {
            throw mistake("must have the keys " + String.join(", ", known));
        }
        keys().stream().filter(key -> !known.contains(key)).findFirst().ifPresent(key -> {
            throw get(key).mistake("is not known; the keys here are " + String.join(", ", known));
        });
        return this;
    }

    public String text() {
        if (!node.isValueNode() || node.asText().isBlank() || node.isNull()) {
            throw mistake(isGiven() ? "must be a single value" : "is missing");
        }
        return node.asText().strip();
    }

    public double number(double least, double most) {
        return parsed(Setting.number("", least, least, most, "").parser());
    }

    public LocalDate date() {
        return dateOf(text());
    }

    /** For a key that is a date. */
    public LocalDate dateOf(String text) {
        try {
            return LocalDate.parse(text);
        } catch (DateTimeException e) {
            throw mistake("has '" + text + "' for a date such as 2020-01-23");
        }
    }

    private <T> T parsed(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException e) {
            throw mistake("is impossible: " + e.getMessage());
        }
    }

    public BadSettingException mistake(String cause) {
        return new BadSettingException(place + " " + cause);
    }
}
