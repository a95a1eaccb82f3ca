package io.undercount.geography.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A place with its outline.
 *
 * @param keys its codes and names, folded
 * @param iso the ISO 3166 code of a country, so that its name can be translated; otherwise empty
 * @param rings closed lines of x and y in turn, which are degrees of longitude and latitude unless they are too large for that
 */
@SuppressWarnings("ArrayRecordComponent")
record Area(String name, Set<String> keys, String iso, List<double[]> rings) {
    String name(Locale language) {
        return iso.isEmpty() || language.getLanguage().equals("en")
                ? name
                : new Locale("", iso).getDisplayCountry(language);
    }

    /** Of its largest ring, since far islands would make a map of mostly sea. */
    Optional<Box> mainland() {
        return rings.stream().map(Box::around).max(Comparator.comparingDouble(box -> box.width() * box.height()));
    }

    /** With the rings that lie west of a longitude moved once round the world. */
    Area eastOf(double longitude) {
        return new Area(
                name,
                keys,
                iso,
                rings.stream()
                        .map(ring -> ring[0] >= longitude
                                ? ring
                                : IntStream.range(0, ring.length)
                                        .mapToDouble(i -> ring[i] + (i % 2 == 0 ? 360 : 0))
                                        .toArray())
                        .toList());
    }
}
