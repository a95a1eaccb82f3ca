package io.undercount.geography.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A map, ready to be drawn as SVG. */
public record MapDrawing(int width, int height, List<Shape> shapes) {
    private static final int SIZE = 1000;
    private static final double MIN_GAP = 90;

    /** Points nearer than this to the one before are left out. */
    private static final double DETAIL = 1.5;

    /**
     * One area, with the middle of its largest part.
     *
     * @param region empty if no region has this outline
     */
    public record Shape(String region, String path, long x, long y) {}

    /** Equirectangular, and true to shape at the middle latitude. */
    private record Projection(Box box, double xScale, double yScale) {
        static Projection of(Box box) {
            boolean degrees = Math.max(Math.abs(box.south()), Math.abs(box.north())) < 100;
            double squeeze = degrees ? Math.max(0.1, Math.cos(Math.toRadians((box.south() + box.north()) / 2))) : 1;
            double scale = SIZE / Math.max(1e-9, Math.max(squeeze * box.width(), box.height()));
            return new Projection(box, squeeze * scale, scale);
        }

        long x(double longitude) {
            return Math.round((longitude - box.west()) * xScale);
        }

        long y(double latitude) {
            return Math.round((box.north() - latitude) * yScale);
        }
    }

    /** A country's states are all shown, and of the world only the part that has regions. */
    static MapDrawing of(Atlas atlas, Map<Area, String> named) {
        double cut = cutOf(atlas.country.isEmpty() ? named.keySet() : List.of());
        Map<Area, String> regions = new LinkedHashMap<>();
        atlas.areas.forEach(area -> regions.put(area.eastOf(cut), named.getOrDefault(area, "")));
        Box box = regions.keySet().stream()
                .filter(area -> !atlas.country.isEmpty() || !"".equals(regions.get(area)))
                .flatMap(area -> area.mainland().stream())
                .reduce(Box::union)
                .orElseThrow();
        Projection projection = Projection.of(box.widened(0.025 * Math.max(box.width(), box.height())));
        List<Shape> shapes = regions.keySet().stream()
                .filter(area -> area.rings().stream().map(Box::around).anyMatch(projection.box()::meets))
                .map(area -> shape(area, regions.getOrDefault(area, ""), projection))
                .filter(shape -> !shape.region().isEmpty() || !shape.path().isEmpty())
                .sorted(Comparator.comparing(shape -> !shape.region().isEmpty()))
                .toList();
        return new MapDrawing(
                (int) projection.x(projection.box().east()),
                (int) projection.y(projection.box().south()),
                shapes);
    }

    /** The longitude at which the map is cut open: in the widest gap between the areas, if that is wider than the one around 180°. */
    private static double cutOf(Collection<Area> areas) {
        List<Box> boxes = areas.stream()
                .flatMap(area -> area.rings().stream())
                .map(Box::around)
                .sorted(Comparator.comparingDouble(Box::west))
                .toList();
        Box all = boxes.stream().reduce(Box::union).orElse(new Box(0, 0, 0, 0));
        // A map of the whole world has only oceans for gaps, and is cut where readers expect it.
        double widest = Math.max(MIN_GAP, 360 - all.width());
        double cut = Double.NEGATIVE_INFINITY;
        double reach = all.west();
        for (Box box : all.width() <= 400 && Math.abs(all.north()) < 100 ? boxes : List.<Box>of()) {
            if (box.west() - reach > widest) {
                widest = box.west() - reach;
                cut = reach + widest / 2;
            }
            reach = Math.max(reach, box.east());
        }
        return cut;
    }

    private static Shape shape(Area area, String region, Projection projection) {
        Box mainland = area.mainland().orElseThrow();
        long x = projection.x((mainland.west() + mainland.east()) / 2);
        long y = projection.y((mainland.south() + mainland.north()) / 2);
        String path = area.rings().stream().map(ring -> path(ring, projection)).collect(Collectors.joining());
        // A region that is too small to see gets a small square.
        return new Shape(
                region, path.isEmpty() && !region.isEmpty() ? "M" + (x - 2) + " " + (y - 2) + "h4v4h-4z" : path, x, y);
    }

    private static String path(double[] ring, Projection projection) {
        long x = projection.x(ring[0]);
        long y = projection.y(ring[1]);
        StringBuilder path = new StringBuilder("M" + x + " " + y + "l");
        int points = 1;
        for (int i = 2; i < ring.length; i += 2) {
            long right = projection.x(ring[i]) - x;
            long down = projection.y(ring[i + 1]) - y;
            if (Math.hypot((double) right, (double) down) >= DETAIL) {
                path.append(points++ == 1 ? "" : " ").append(right).append(' ').append(down);
                x += right;
                y += down;
            }
        }
        return points < 3 ? "" : path + "z";
    }
}
