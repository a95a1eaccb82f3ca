package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.undercount.connectors.internal.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Fetches documents by URL. A password in the URL is sent as basic auth, to that origin alone. A reply that comes in pages is fetched whole. */
public final class Download {
    private static final int MOST_REDIRECTS = 5;
    private static final Pattern NEXT = Pattern.compile("<([^>]+)>[^,<]*;\\s*rel=\"?next\\b");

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
            HttpURLConnection http = follow(Urls.of(url), etag);
            if (http.getResponseCode() == HttpURLConnection.HTTP_NOT_MODIFIED && etag != null) {
                return Optional.empty();
            }
            Fetched first = bodyOf(name, http);
            Optional<Document> all = Optional.of(first.document());
            Map<Document, Optional<String>> links = new HashMap<>();
            try {
                links.put(first.document(), nextLink(http));
                all = new Pages(name, page -> page(name, page, links), page -> requireNonNull(links.remove(page)))
                        .after(Urls.of(http.getURL().toString()), first.document());
            } finally {
                if (all.isPresent()) {
                    first.document().close();
                }
            }
            // The first page's tag says nothing of the others.
            return Optional.of(
                    all.map(pages -> new Fetched(pages, first.modified(), null)).orElse(first));
        } catch (IllegalArgumentException e) {
            throw new UnreadableInputException(name, "this is not a URL");
        } catch (IOException e) {
            throw new UnreadableInputException(
                    name, "cannot open it: " + String.valueOf(e.getMessage()).replace(url, name));
        }
    }

    private static Optional<String> nextLink(HttpURLConnection http) {
        return http.getHeaderFields().entrySet().stream()
                .filter(header -> "Link".equalsIgnoreCase(header.getKey()))
                .flatMap(header -> header.getValue().stream())
                .flatMap(value -> NEXT.matcher(value).results())
                .map(link -> link.group(1))
                .findFirst();
    }

    private static Document page(String name, URI url, Map<Document, Optional<String>> links) {
        try {
            HttpURLConnection http = follow(url, null);
            Document page = bodyOf(name, http).document();
            links.put(page, nextLink(http));
            return page;
        } catch (IOException e) {
            throw new UnreadableInputException(
                    name,
                    "cannot fetch a later page: "
                            + String.valueOf(e.getMessage()).replace(url.toString(), name));
        }
    }

    private static Fetched bodyOf(String name, HttpURLConnection http) throws IOException {
        boolean sized = http.getContentLengthLong() >= 0
                || "chunked".equalsIgnoreCase(http.getHeaderField("Transfer-Encoding"));
        try (Body body = new Body(http)) {
            Document document = Document.copyOf(name, body);
            if (!sized && body.last != '\n') {
                checkAgainstAnother(Urls.of(http.getURL().toString()), body.count, document);
            }
            Instant modified = http.getLastModified() == 0 ? null : Instant.ofEpochMilli(http.getLastModified());
            // Without its tag, a body that may lack its last lines is fetched again at the next look.
            return new Fetched(document, modified, sized ? http.getHeaderField("ETag") : null);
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
            url = Urls.resolve(url, location);
        }
        throw new IOException("its redirects lead nowhere");
    }

    /** Where only the connection's end tells a body's end, 1250 may have been cut to 12. */
    private static void checkAgainstAnother(URI url, long length, Document first) throws IOException {
        try (Body again = new Body(follow(url, null))) {
            if (IOUtils.skip(again, length + 1) != length) {
                throw new IOException("the server states no length, and two downloads differ in theirs");
            }
        } catch (IOException e) {
            first.close();
            throw e;
        }
    }

    /** The JDK ends a body that is cut short as if it were whole. */
    private static final class Body extends InputStream {
        private final InputStream in;
        private final long length;
        private long count;
        private int last;

        Body(HttpURLConnection http) throws IOException {
            if (http.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("the server answered HTTP " + http.getResponseCode());
            }
            in = http.getInputStream();
            length = http.getContentLengthLong();
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] buffer, int offset, int most) throws IOException {
            int more = in.read(buffer, offset, most);
            if (more > 0) {
                count += more;
                last = buffer[offset + more - 1];
            } else if (more < 0 && count < length) {
                throw new IOException("the server sent " + count + " of " + length + " bytes");
            }
            return more;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
