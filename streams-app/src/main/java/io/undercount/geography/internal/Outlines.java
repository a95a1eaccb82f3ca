package io.undercount.geography.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the polygons of GeoJSON and of TopoJSON. */
final class Outlines {
    private Outlines() {}

    /** A feature's id and properties, and its rings. */
    record Feature(JsonNode json, List<double[]> rings) {
        String text(String property) {
            return json.path("properties").path(property).asText("");
        }
    }

    /** Those of the first layer. */
    static List<Feature> read(JsonNode document) {
        return layers(document).get(0);
    }

    /** A topology may have several. Features that are no polygons have no rings. */
    static List<List<Feature>> layers(JsonNode document) {
        boolean topology = document.path("type").asText().equals("Topology");
        List<double[]> arcs = document.path("arcs")
                .valueStream()
                .map(arc -> arc(arc, document.path("transform")))
                .toList();
        Stream<Stream<JsonNode>> layers = topology
                ? document.path("objects")
                        .valueStream()
                        .map(layer -> layer.has("geometries")
                                ? layer.path("geometries").valueStream()
                                : Stream.of(layer))
                : Stream.of(document.path("features").valueStream());
        return layers.map(features -> features.map(feature -> new Feature(
                                feature,
                                (topology
                                                ? rings(feature, "arcs").map(ring -> joined(ring, arcs))
                                                : rings(feature.path("geometry"), "coordinates")
                                                        .map(Outlines::coordinates))
                                        .filter(ring -> ring.length >= 6)
                                        .map(Outlines::unwrapped)
                                        .toList()))
                        .toList())
                .toList();
    }

    private static Stream<JsonNode> rings(JsonNode geometry, String field) {
        return switch (geometry.path("type").asText()) {
            case "Polygon" -> geometry.path(field).valueStream();
            case "MultiPolygon" -> geometry.path(field).valueStream().flatMap(JsonNode::valueStream);
            case "GeometryCollection" ->
                geometry.path("geometries").valueStream().flatMap(part -> rings(part, field));
            default -> Stream.empty();
        };
    }

    private static double[] coordinates(JsonNode positions) {
        return positions
                .valueStream()
                .flatMapToDouble(position -> DoubleStream.of(
                        position.path(0).asDouble(), position.path(1).asDouble()))
                .toArray();
    }

    /** With a transform, each position is a step from the one before. */
    private static double[] arc(JsonNode positions, JsonNode transform) {
        double[] arc = coordinates(positions);
        double[] sum = new double[2];
        for (int i = 0; i < arc.length && transform.isObject(); i++) {
            sum[i % 2] += arc[i];
            arc[i] = sum[i % 2] * transform.path("scale").path(i % 2).asDouble()
                    + transform.path("translate").path(i % 2).asDouble();
        }
        return arc;
    }

    /** A negative index stands for an arc backwards. */
    private static double[] joined(JsonNode indexes, List<double[]> arcs) {
        DoubleStream.Builder ring = DoubleStream.builder();
        for (JsonNode index : indexes) {
            double[] arc = arcs.get(index.asInt() < 0 ? ~index.asInt() : index.asInt());
            for (int i = 0; i < arc.length; i += 2) {
                int at = index.asInt() < 0 ? arc.length - 2 - i : i;
                ring.add(arc[at]).add(arc[at + 1]);
            }
        }
        return ring.build().toArray();
    }

    /** A ring that crosses the 180th meridian is kept on the side that has most of it, or it would streak across the map. */
    private static double[] unwrapped(double[] ring) {
        double[] longitudes = IntStream.range(0, ring.length / 2)
                .mapToDouble(i -> ring[2 * i])
                .toArray();
        DoubleSummaryStatistics span = DoubleStream.of(longitudes).summaryStatistics();
        boolean crosses = span.getMin() > -181
                && span.getMax() < 181
                && IntStream.range(1, longitudes.length)
                        .anyMatch(i -> Math.abs(longitudes[i] - longitudes[i - 1]) > 300);
        for (int i = 0; crosses && i < ring.length; i += 2) {
            if (ring[i] * span.getSum() < 0) {
                ring[i] += Math.copySign(360, span.getSum());
            }
        }
        return ring;
    }
}
