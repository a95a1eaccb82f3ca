package io.undercount.connectors.connect;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.source.SourceSpec;
import io.undercount.schemas.serde.RegistryConfig;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.source.SourceConnector;

/** Feeds Undercount from a folder or a URL. Its records are already in the registry's wire format. */
public final class ReportSourceConnector extends SourceConnector {
    /** The keys of {@link SourceSpec} follow this. */
    static final String SOURCE = "source.";

    private static final Map<String, String> CONVERTERS = Map.of(
            "key.converter", "org.apache.kafka.connect.storage.StringConverter",
            "value.converter", "org.apache.kafka.connect.converters.ByteArrayConverter");

    private Map<String, String> properties = Map.of();

    static SourceSpec spec(Map<String, String> properties) {
        return SourceSpec.of(properties.getOrDefault("name", ""), Utils.entriesWithPrefix(properties, SOURCE));
    }

    @Override
    public ConfigDef config() {
        return new ConfigDef()
                .define(SOURCE + "feed", ConfigDef.Type.STRING, Importance.HIGH, "cases, hcw, sari, signals or travel.")
                .define(SOURCE + "folder", ConfigDef.Type.STRING, null, Importance.HIGH, "The folder to watch.")
                .define(
                        SOURCE + "url",
                        ConfigDef.Type.PASSWORD,
                        null,
                        Importance.HIGH,
                        "The URL to poll, instead of a folder.")
                .define(
                        SOURCE + "files",
                        ConfigDef.Type.STRING,
                        "*",
                        Importance.LOW,
                        "The folder's files to read, as a glob.")
                .define(
                        SOURCE + "seconds",
                        ConfigDef.Type.INT,
                        null,
                        Importance.LOW,
                        "Between looks: 2 for a folder, and 900 for a URL.")
                .define(
                        SOURCE + "settle",
                        ConfigDef.Type.INT,
                        5,
                        Importance.LOW,
                        "The seconds for which a file must stay unchanged.")
                .define(RegistryConfig.URL, ConfigDef.Type.PASSWORD, Importance.HIGH, "The schema registry.");
    }

    @Override
    public Config validate(Map<String, String> given) {
        Config config = super.validate(given);
        ConfigValue feed = config.configValues().stream()
                .filter(value -> value.name().equals(SOURCE + "feed"))
                .findFirst()
                .orElseThrow();
        try {
            spec(given);
        } catch (IllegalArgumentException e) {
            feed.addErrorMessage(SOURCE + "*: " + e.getMessage());
        }
        CONVERTERS.forEach((key, converter) -> {
            if (!converter.equals(given.get(key))) {
                feed.addErrorMessage("this connector needs " + key + "=" + converter);
            }
        });
        return config;
    }

    @Override
    public void start(Map<String, String> given) {
        properties = Map.copyOf(given);
    }

    @Override
    public Class<? extends Task> taskClass() {
        return ReportSourceTask.class;
    }

    /** One task, because files must be read in the order of their dates. */
    @Override
    public List<Map<String, String>> taskConfigs(int most) {
        return List.of(properties);
    }

    @Override
    public void stop() {}

    @Override
    public String version() {
        return requireNonNullElse(getClass().getPackage().getImplementationVersion(), "0");
    }
}
