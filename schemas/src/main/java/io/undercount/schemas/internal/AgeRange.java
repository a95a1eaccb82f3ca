package io.undercount.schemas.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The ages in years that a group's label speaks of.
 *
 * @param to as the label has it. In "0-5" beside "5-15" the groups only touch, so this is what tells an overlap.
 * @param end the age at which the next group would begin at the latest
 */
public record AgeRange(double from, double to, double end) {
    private static final int OLDEST = 95;
    private static final Pattern AGE = Pattern.compile(
            "(\\d{1,3})\\s*(?:(m(?:o|os|onths?|es|eses|ois|onate?)?|w|weeks?|d|days?)|(y|years?|yrs?|anos?|años?|ans?|jahre?))?(?![\\p{L}\\d])|(\\d{1,3})");
    private static final Pattern BELOW = Pattern.compile("^\\D*(<|≤|under|below|less|menor|moins|unter|lt|le)");
    private static final Pattern ABOVE =
            Pattern.compile("\\+|>|≥|over|above|older|plus|mais|más|mas|\\bab\\b|[ _]g[et]");
    private static final Pattern INCLUSIVE = Pattern.compile("≤|<=|_le");

    /** Empty for a label such as "adults" or "unknown". */
    public static Optional<AgeRange> of(String label) {
        String text = label.toLowerCase(Locale.ROOT);
        List<MatchResult> ages = AGE.matcher(text).results().toList();
        if (ages.isEmpty() || ages.size() > 2) {
            return Optional.empty();
        }
        MatchResult last = ages.get(ages.size() - 1);
        double unit = unit(last).orElse(1.0);
        double upper = number(last) * unit;
        if (ages.size() == 2) {
            return Optional.of(
                    new AgeRange(number(ages.get(0)) * unit(ages.get(0)).orElse(unit), upper, upper + unit));
        } else if (BELOW.matcher(text).find()) {
            return Optional.of(new AgeRange(0, upper, INCLUSIVE.matcher(text).find() ? upper + unit : upper));
        }
        double end = ABOVE.matcher(text).find() ? Double.POSITIVE_INFINITY : upper + unit;
        return Optional.of(new AgeRange(upper, end, end));
    }

    private static int number(MatchResult age) {
        return Integer.parseInt(requireNonNullElse(age.group(1), age.group(4)));
    }

    /** In years. */
    private static Optional<Double> unit(MatchResult age) {
        String shorter = age.group(2);
        return shorter == null
                ? Optional.ofNullable(age.group(3)).map(years -> 1.0)
                : Optional.of(shorter.startsWith("m") ? 1 / 12.0 : shorter.startsWith("w") ? 7 / 365.0 : 1 / 365.0);
    }

    /** The ages that no group has. Empty if there are none, or if the labels do not tell, as "adults" or "5" do not. */
    public static List<AgeRange> gaps(Collection<String> labels) {
        List<AgeRange> ranges = labels.stream()
                .flatMap(label -> of(label).stream())
                .sorted(Comparator.comparingDouble(AgeRange::from))
                .toList();
        if (ranges.size() < labels.size()
                || labels.stream().filter(label -> label.matches("\\d+")).count() > 1) {
            return List.of();
        }
        List<AgeRange> gaps = new ArrayList<>();
        double reached = 0;
        for (AgeRange range : ranges) {
            // ">65" after "15-64", or months before years, leave less than would matter.
            if (range.from - reached > 1) {
                gaps.add(new AgeRange(reached, (int) range.from - 1, range.from));
            }
            reached = Math.max(reached, range.end);
        }
        if (reached < OLDEST) {
            gaps.add(new AgeRange(reached, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY));
        }
        return gaps;
    }

    public boolean overlaps(AgeRange other) {
        return from < other.to - 1e-9 && other.from < to - 1e-9;
    }

    /** Whether some ranges together hold all of this one. */
    public boolean isCoveredBy(Collection<AgeRange> others) {
        double reached = from;
        for (AgeRange other : others.stream()
                .sorted(Comparator.comparingDouble(AgeRange::from))
                .toList()) {
            reached = other.from <= reached + 1e-9 ? Math.max(reached, other.end) : reached;
        }
        return reached > from && reached >= to - 1e-9;
    }
}
