package io.undercount.connectors.source;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.Download;
import io.undercount.connectors.ReadOptions;
import io.undercount.schemas.Feed;
import java.nio.file.FileSystems;
import java.nio.file.PathMatcher;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A place where an agency publishes one feed.
 *
 * @param location a folder or a URL
 * @param files the names of a folder's files that are read, as a glob
 * @param every the time from one look to the next
 * @param settle how long a file must stay unchanged before it counts as whole
 */
public record SourceSpec(
        String name, Feed feed, String location, String files, Duration every, Duration settle, ReadOptions options) {
    /**
     * From the keys feed, folder or url, files, seconds and settle, and those of {@link ReadOptions}.
     *
     * @throws IllegalArgumentException if one is wrong
     */
    public static SourceSpec of(String name, Map<String, String> given) {
        Map<String, String> rest = new HashMap<>(given);
        Feed feed = Feed.named(requireNonNullElse(rest.remove("feed"), ""))
                .orElseThrow(() -> new IllegalArgumentException("feed is one of " + List.of(Feed.values())));
        String folder = rest.remove("folder");
        String url = rest.remove("url");
        if ((folder == null) == (url == null) || (url != null && !Download.isUrl(url))) {
            throw new IllegalArgumentException("give either folder, or a url that starts with http:// or https://");
        }
        SourceSpec spec = new SourceSpec(
                name,
                feed,
                requireNonNull(url == null ? folder : url),
                requireNonNullElse(rest.remove("files"), "*"),
                seconds(rest, "seconds", url == null ? 2 : 900),
                seconds(rest, "settle", 5),
                ReadOptions.of(rest));
        requireNonNull(spec.matcher());
        return spec;
    }

    private static Duration seconds(Map<String, String> rest, String key, int fallback) {
        String text = requireNonNullElse(rest.remove(key), String.valueOf(fallback));
        if (!text.matches("[1-9]\\d{0,6}")) {
            throw new IllegalArgumentException(key + " is a whole number of seconds, from 1");
        }
        return Duration.ofSeconds(Long.parseLong(text));
    }

    PathMatcher matcher() {
        return FileSystems.getDefault().getPathMatcher("glob:" + files);
    }

    /** Without the URL, which may hold a token. */
    @Override
    public String toString() {
        return "source " + name;
    }
}
