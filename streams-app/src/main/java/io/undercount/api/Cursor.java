package io.undercount.api;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A place in the stream of alerts that means the same on every instance.
 *
 * @param topicId tells this topic from an earlier one of the same name
 * @param offsets the next offset of each partition
 */
record Cursor(String topicId, SortedMap<Integer, Long> offsets) {
    /** Before the first alert there ever was. */
    static final String START = "start";

    private static final Pattern WRITTEN = Pattern.compile("[\\w-]+(\\.\\d{1,18})*");

    /** The place that a client asks for. One in another topic stands for the start of this one. */
    Cursor resumedAt(String text) {
        if (!WRITTEN.matcher(text).matches()) {
            throw Problem.badRequest("a stream resumes after the id of one of its events, or after " + START);
        }
        String[] parts = text.split("\\.", -1);
        SortedMap<Integer, Long> asked = new TreeMap<>();
        offsets.keySet()
                .forEach(partition -> asked.put(
                        partition,
                        parts[0].equals(topicId) && partition + 1 < parts.length
                                ? Long.parseLong(parts[partition + 1])
                                : 0));
        return new Cursor(topicId, asked);
    }

    @Override
    public String toString() {
        return topicId + offsets.values().stream().map(offset -> "." + offset).collect(Collectors.joining());
    }
}
