package io.undercount.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.ledger.UnknownFormatException;
import io.undercount.output.Rows;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** The embedded registry's schemas, in one file. A change is on disk before it is answered. */
public final class SchemaStore {
    /** The compatibility level under this name holds for every subject without its own. */
    static final String GLOBAL = "";

    private static final int FORMAT = 1;

    private final Path file;
    private Contents contents;

    /** A schema's id is its place in {@code schemas}, from 1. Each subject lists the ids of its versions. */
    record Contents(
            int format, List<String> schemas, Map<String, List<Integer>> subjects, Map<String, Compatibility> levels) {}

    record Version(String subject, int version, int id, String schema) {}

    public SchemaStore(Path file) {
        this.file = file;
        contents = load();
    }

    private Contents load() {
        if (!Files.exists(file)) {
            return new Contents(FORMAT, new ArrayList<>(), new TreeMap<>(), new TreeMap<>());
        }
        try {
            JsonNode stored = Rows.JSON.readTree(file.toFile());
            if (stored.path("format").asInt() != FORMAT) {
                throw new UnknownFormatException(
                        file.toString(), stored.path("format").asInt(), FORMAT);
            }
            return Rows.JSON.treeToValue(stored, Contents.class);
        } catch (IOException e) {
            throw new ServiceException("cannot read the schemas in " + file, e);
        }
    }

    synchronized List<String> subjects() {
        return contents.subjects().keySet().stream().sorted().toList();
    }

    synchronized String schema(int id) {
        if (id < 1 || id > contents.schemas().size()) {
            throw new RegistryException(RegistryException.NO_SCHEMA, "Schema " + id + " not found");
        }
        return contents.schemas().get(id - 1);
    }

    synchronized List<Version> versions(String subject) {
        List<Version> versions = versionsOrNone(subject);
        if (versions.isEmpty()) {
            throw new RegistryException(RegistryException.NO_SUBJECT, "Subject '" + subject + "' not found");
        }
        return versions;
    }

    private List<Version> versionsOrNone(String subject) {
        List<Integer> ids = contents.subjects().getOrDefault(subject, List.of());
        return IntStream.range(0, ids.size())
                .mapToObj(i -> new Version(subject, i + 1, ids.get(i), schema(ids.get(i))))
                .toList();
    }

    synchronized Version lookUp(String subject, Schema schema) {
        return find(versions(subject), schema)
                .orElseThrow(() -> new RegistryException(RegistryException.NO_SCHEMA, "Schema not found"));
    }

    private static Optional<Version> find(List<Version> versions, Schema schema) {
        String text = schema.toString();
        return versions.stream()
                .filter(version -> version.schema().equals(text))
                .findFirst();
    }

    synchronized Version register(String subject, Schema schema) {
        List<Version> versions = versionsOrNone(subject);
        if (find(versions, schema).isEmpty()) {
            List<String> objections = objections(subject, schema, versions);
            if (!objections.isEmpty()) {
                throw new RegistryException(
                        RegistryException.INCOMPATIBLE,
                        "The schema is incompatible with an earlier schema of '" + subject + "': " + objections);
            }
            if (!contents.schemas().contains(schema.toString())) {
                contents.schemas().add(schema.toString());
            }
            contents.subjects()
                    .computeIfAbsent(subject, name -> new ArrayList<>())
                    .add(contents.schemas().indexOf(schema.toString()) + 1);
            save();
        }
        return lookUp(subject, schema);
    }

    synchronized List<String> objections(String subject, Schema schema, List<Version> versions) {
        return level(subject)
                .objections(
                        schema,
                        versions.stream()
                                .map(version -> new Schema.Parser().parse(version.schema()))
                                .toList());
    }

    synchronized Compatibility level(String subject) {
        return contents.levels().getOrDefault(subject, contents.levels().getOrDefault(GLOBAL, Compatibility.BACKWARD));
    }

    synchronized void setLevel(String subject, Compatibility level) {
        contents.levels().put(subject, level);
        save();
    }

    private void save() {
        try {
            DurableFile.write(file, Rows.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(contents));
        } catch (IOException e) {
            contents = load();
            throw new ServiceException("cannot write " + file, e);
        }
    }
}
