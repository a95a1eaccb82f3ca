package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.internal.Envelope;
import io.undercount.connectors.internal.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/** Follows a reply that comes in pages to its end, and joins the pages into one document. */
final class Pages {
    private static final Pattern SOCRATA = Pattern.compile(".*/resource/\\w{4}-\\w{4}(\\.(json|csv))?");
    private static final int SOCRATA_USUAL_ROWS = 1_000;
    private static final int SOCRATA_MAX_ROWS = 50_000;

    private final String name;
    private final Function<URI, Document> fetch;
    private final Function<Document, Optional<String>> linked;
    private final Set<String> seen = new HashSet<>();
    private long rows;
    private boolean wrapped;

    /** {@code fetch} gets one page, and {@code linked} gives the next one that its headers name. */
    Pages(String name, Function<URI, Document> fetch, Function<Document, Optional<String>> linked) {
        this.linked = linked;
        this.name = name;
        this.fetch = fetch;
    }

    /** Empty if the first page is the whole. It stays open either way. */
    Optional<Document> after(URI url, Document first) throws IOException {
        if (!SOCRATA.matcher(url.getPath()).matches()) {
            Optional<URI> next = next(url, first);
            return next.isEmpty() ? Optional.empty() : Optional.of(join(first, next.get(), false));
        }
        long limit = Urls.parameter(url, "$limit").map(Numeral::simple).orElse((long) SOCRATA_USUAL_ROWS);
        long count = rowsIn(url, first);
        if (count != limit && count != SOCRATA_MAX_ROWS) {
            return Optional.empty();
        }
        if (Urls.parameter(url, "$query").isPresent()
                || (Urls.parameter(url, "$group").isPresent()
                        && Urls.parameter(url, "$order").isEmpty())) {
            throw new UnreadableInputException(
                    name,
                    "the reply ends at Socrata's limit, and this query cannot be paged; give a $limit above its number of rows");
        }
        // Without an order that leaves no ties, Socrata's pages may overlap. So the first is fetched again.
        String order = Urls.parameter(url, "$order")
                .map(own -> Urls.parameter(url, "$group").isPresent() ? own : own + ",:id")
                .orElse(":id");
        return Optional.of(join(null, Urls.with(Urls.with(url, "$order", order), "$limit", SOCRATA_MAX_ROWS), true));
    }

    private Document join(@Nullable Document first, URI second, boolean socrata) throws IOException {
        try (Spool all = new Spool()) {
            long size = first == null ? 0 : append(first, all, false);
            Optional<URI> next = Optional.of(second);
            while (next.isPresent()) {
                URI url = next.get();
                try (Document page = fetch.apply(url)) {
                    size += append(page, all, socrata && size > 0 && isCsv(url));
                    if (size > Limits.FILE_BYTES) {
                        throw Limits.passed(name, "the size of its pages", Limits.FILE_BYTES, "bytes");
                    }
                    long count = socrata ? rowsIn(url, page) : 0;
                    next = !socrata
                            ? next(url, page)
                            : Optional.of(moved(url, new Envelope.Cursor("$offset", 0, count)))
                                    .filter(same -> count > 0);
                }
            }
            try (InputStream joined = all.open()) {
                return Document.copyOf(name, joined);
            }
        }
    }

    private long append(Document page, Spool all, boolean withoutHeader) throws IOException {
        if (!seen.add(page.sha256())) {
            throw new UnreadableInputException(
                    name, "the server sends the same page again, so the rest of its rows cannot be fetched");
        }
        if (seen.size() > Limits.PAGES) {
            throw Limits.passed(name, "the number of its pages", Limits.PAGES, "pages");
        }
        try (InputStream in = page.open()) {
            for (int b = withoutHeader ? in.read() : -1; b >= 0 && b != '\n'; ) {
                b = in.read();
            }
            long size = in.transferTo(all.out());
            all.out().write('\n');
            return size;
        }
    }

    private Optional<URI> next(URI url, Document page) throws IOException {
        Optional<Envelope> envelope = envelopeOf(page, false);
        wrapped |= envelope.isPresent();
        Optional<URI> next = envelope.flatMap(Envelope::nextLink)
                .or(() -> linked.apply(page))
                .map(link -> Urls.resolve(url, link))
                .or(() -> envelope.flatMap(reply -> reply.cursor(rows)).map(cursor -> moved(url, cursor)));
        Optional<String> error = envelope.flatMap(Envelope::error);
        if (error.isPresent()) {
            throw new UnreadableInputException(name, error.get());
        }
        if (wrapped && !seen.isEmpty() && envelope.filter(Envelope::hasList).isEmpty()) {
            throw new UnreadableInputException(name, "its page " + seen.size() + " has no list of rows like the first");
        }
        if (next.isPresent() && !Urls.haveOneOrigin(url, next.get())) {
            throw new UnreadableInputException(name, "its next page is on another server, and is not fetched");
        }
        rows += envelope.map(Envelope::lastRows).orElse(0L);
        return next;
    }

    private static URI moved(URI url, Envelope.Cursor cursor) {
        return Urls.with(
                url,
                cursor.parameter(),
                Urls.parameter(url, cursor.parameter()).map(Numeral::simple).orElse(cursor.start()) + cursor.step());
    }

    /** Empty if the page is no JSON object, nor an array where one is {@code wanted}. */
    private static Optional<Envelope> envelopeOf(Document page, boolean arrayWanted) throws IOException {
        try (InputStream in = page.open()) {
            in.mark(256);
            if (!new String(in.readNBytes(256), UTF_8)
                    .replace("\uFEFF", "")
                    .stripLeading()
                    .startsWith(arrayWanted ? "[" : "{")) {
                return Optional.empty();
            }
            in.reset();
            try (JsonParser parser = new JsonFactory().createParser(in)) {
                return Optional.of(Envelope.of(parser));
            }
        } catch (JsonProcessingException e) {
            // The reader says what is wrong with it.
            return Optional.empty();
        }
    }

    private static boolean isCsv(URI url) {
        return url.getPath().endsWith(".csv");
    }

    private long rowsIn(URI url, Document page) throws IOException {
        if (!isCsv(url)) {
            return envelopeOf(page, true)
                    .orElseThrow(() -> new UnreadableInputException(name, "a page of it is no JSON array"))
                    .lastRows();
        }
        try (CSVParser rest = CSVFormat.DEFAULT.parse(new InputStreamReader(page.open(), UTF_8))) {
            return Math.max(0, rest.stream().count() - 1);
        } catch (UncheckedIOException e) {
            throw new IOException("a page of it is no CSV", e);
        }
    }
}
