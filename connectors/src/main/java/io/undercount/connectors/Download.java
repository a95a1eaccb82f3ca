package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fetches documents by URL. A password in the URL is sent as basic auth, to that host alone. */
public final class Download {
    private static final int MOST_REDIRECTS = 5;

    private Download() {}

    /** A document with the validators that its server gave. */
    public record Fetched(
            Document document,
            @Nullable Instant modified,
            @Nullable String etag) {}

    public static boolean isUrl(String source) {
        return source.matches("(?is)https?://.*");
    }

    /** Without the password and the query, which may hold a token. */
    public static String nameOf(String url) {
        return url.replaceFirst("//[^/]*@", "//").replaceFirst("(?s)\\?.*", "");
    }

    /** Empty if the document still has the entity tag {@code etag}. */
    public static Optional<Fetched> fetch(String url, @Nullable String etag) {
        String name = nameOf(url);
        try {
            HttpURLConnection http = follow(new URI(url), etag);
            if (http.getResponseCode() == HttpURLConnection.HTTP_NOT_MODIFIED && etag != null) {
                return Optional.empty();
            }
            if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("the server answered HTTP " + http.getResponseCode());
            }
            try (InputStream body = whole(http)) {
                Instant modified = http.getLastModified() == 0 ? null : Instant.ofEpochMilli(http.getLastModified());
                return Optional.of(new Fetched(Document.copyOf(name, body), modified, http.getHeaderField("ETag")));
            }
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new UnreadableInputException(name, "this is not a URL");
        } catch (IOException e) {
            throw new UnreadableInputException(
                    name, "cannot open it: " + String.valueOf(e.getMessage()).replace(url, name));
        }
    }

    private static HttpURLConnection follow(URI first, @Nullable String etag) throws IOException {
        URI url = first;
        for (int hops = 0; hops <= MOST_REDIRECTS && isUrl(url.toString()); hops++) {
            HttpURLConnection http = (HttpURLConnection) url.toURL().openConnection();
            http.setConnectTimeout(15_000);
            http.setReadTimeout(120_000);
            http.setInstanceFollowRedirects(false);
            http.setRequestProperty("Accept", "*/*");
            if (etag != null) {
                http.setRequestProperty("If-None-Match", etag);
            }
            if (url.getUserInfo() != null) {
                http.setRequestProperty(
                        "Authorization",
                        "Basic "
                                + Base64.getEncoder()
                                        .encodeToString(url.getUserInfo().getBytes(UTF_8)));
            }
            String location = http.getResponseCode() / 100 == 3 ? http.getHeaderField("Location") : null;
            if (location == null) {
                return http;
            }
            http.disconnect();
            url = url.resolve(location);
        }
        throw new IOException("its redirects lead nowhere");
    }

    /** The JDK ends a body that is cut short as if it were whole. */
    private static InputStream whole(HttpURLConnection http) throws IOException {
        return new org.apache.commons.io.input.ProxyInputStream(http.getInputStream()) {
            private long count;

            @Override
            protected void afterRead(int more) throws IOException {
                count += Math.max(0, more);
                if (more < 0 && count < http.getContentLengthLong()) {
                    throw new IOException("the server sent " + count + " of " + http.getContentLengthLong() + " bytes");
                }
            }
        };
    }
}
