package io.undercount.geography.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeographyTest {
    private static Gazetteer of(Map<String, String> settings, String... regions) {
        return new Geography(new Settings(Geography.SETTINGS, settings)).of(List.of(regions));
    }

    @Test
    void namesACodeByTheCompanyThatItKeeps() {
        assertThat(of(Map.of(), "PE", "SP", "RJ", "CE").nameOf("PE", Locale.UK)).isEqualTo("Pernambuco");
        assertThat(of(Map.of(), "PE", "FR", "JP", "CL").nameOf("PE", Locale.UK)).isEqualTo("Peru");
        assertThat(of(Map.of(), "PE", "N1", "N2", "N3").nameOf("PE", Locale.UK)).isEqualTo("PE");
        assertThat(of(Map.of(), "North", "South").map()).isEmpty();
    }

    @Test
    void drawsNoLineAcrossTheWorld() {
        MapDrawing map =
                of(Map.of(), "Russia", "Chile", "New Zealand", "Canada").map().orElseThrow();
        assertThat(map.shapes().stream()
                        .flatMap(shape ->
                                Stream.of(shape.path().replaceAll("M.*?l", " ").split("[ z]+")))
                        .filter(step -> step.matches("-?\\d+"))
                        .map(Integer::valueOf))
                .isNotEmpty()
                .allMatch(step -> Math.abs(step) < map.width() / 2);
    }

    @Test
    void takesAnAgencysOwnShapesAndNames(@TempDir Path folder) throws IOException {
        String feature = """
            {"type":"Feature","properties":{"code":"N%d","name":"District %<d"},
             "geometry":{"type":"Polygon","coordinates":[[[%<d,0],[%<d,1],[3,1],[%<d,0]]]}}""";
        Path file = Files.writeString(
                folder.resolve("own.json"),
                "{\"type\":\"FeatureCollection\",\"features\":[" + feature.formatted(1) + "," + feature.formatted(2)
                        + "]}");
        Gazetteer own = of(Map.of("map.geojson", file.toString(), "region.name.N2", "The Port"), "N1", "N2");

        assertThat(List.of(own.nameOf("N1", Locale.UK), own.nameOf("N2", Locale.UK)))
                .containsExactly("District 1", "The Port");
        assertThat(own.map().orElseThrow().shapes())
                .extracting(MapDrawing.Shape::region)
                .containsExactly("N1", "N2");
    }

    @Test
    void takesTheLayerThatHasTheRegionsAndKeepsIslandsOnBothSidesOfThe180thMeridianTogether(@TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(folder.resolve("islands.json"), """
        {"type":"Topology","arcs":[[[177,-18],[179,-18],[179,-17],[177,-18]],[[-179,-18],[-177,-18],[-177,-17],[-179,-18]]],
         "objects":{
          "nation":{"type":"GeometryCollection","geometries":[{"type":"MultiPolygon","id":"All","arcs":[[[0]],[[1]]]}]},
          "parts":{"type":"GeometryCollection","geometries":[{"type":"Polygon","id":"West","arcs":[[0]]},
            {"type":"GeometryCollection","id":"East","geometries":[{"type":"Polygon","arcs":[[1]]}]}]}}}""");

        MapDrawing map =
                of(Map.of("map.geojson", file.toString()), "West", "East").map().orElseThrow();

        Map<String, Long> x =
                map.shapes().stream().collect(Collectors.toMap(MapDrawing.Shape::region, MapDrawing.Shape::x));
        assertThat(x).containsOnlyKeys("West", "East");
        // Their middles are four of the map's six degrees apart.
        assertThat((x.get("East") - x.get("West")) / (double) map.width()).isBetween(0.6, 0.7);
    }
}
