package io.undercount.embedded;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Which versions of a subject a new schema must be able to read, and be read by. */
enum Compatibility {
    NONE,
    BACKWARD,
    BACKWARD_TRANSITIVE,
    FORWARD,
    FORWARD_TRANSITIVE,
    FULL,
    FULL_TRANSITIVE;

    /** What stands against a schema that follows these versions; empty if nothing does. */
    List<String> objections(Schema candidate, List<Schema> versions) {
        List<String> objections = new ArrayList<>();
        int first = name().endsWith("_TRANSITIVE") ? 0 : Math.max(0, versions.size() - 1);
        for (Schema earlier : versions.subList(first, versions.size())) {
            if (name().startsWith("BACKWARD") || name().startsWith("FULL")) {
                objections.addAll(objections(candidate, earlier));
            }
            if (name().startsWith("FORWARD") || name().startsWith("FULL")) {
                objections.addAll(objections(earlier, candidate));
            }
        }
        return objections;
    }

    private static List<String> objections(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .stream()
                .map(problem -> problem.getType() + " at " + problem.getLocation() + ": " + problem.getMessage())
                .toList();
    }
}
