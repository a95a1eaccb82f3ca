package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.types.files.StreamedFile;
import io.undercount.api.internal.loads.TemporaryFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOConsumer;

/** Answers that may be too large to hold. Each is written whole to disk before it is sent, so that a failure cannot pass for its end. */
final class Downloads {
    private Downloads() {}

    static MutableHttpResponse<?> of(String type, IOConsumer<OutputStream> writer) throws IOException {
        TemporaryFile file = new TemporaryFile();
        try (OutputStream out = file.output()) {
            writer.accept(out);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
        return HttpResponse.ok(
                new StreamedFile(file.readOnce(), new MediaType(type), System.currentTimeMillis(), file.length()));
    }

    static MutableHttpResponse<?> csv(String name, Consumer<PrintWriter> writer) throws IOException {
        return saved(name + ".csv", text("text/csv; charset=utf-8", writer));
    }

    static MutableHttpResponse<?> text(String type, Consumer<PrintWriter> writer) throws IOException {
        return of(type, bytes -> {
            PrintWriter out = new PrintWriter(new OutputStreamWriter(bytes, UTF_8));
            writer.accept(out);
            if (out.checkError()) {
                throw new IOException("the temporary folder is full");
            }
        });
    }

    static MutableHttpResponse<?> saved(String name, MutableHttpResponse<?> response) {
        return response.header("Content-Disposition", "attachment; filename=" + name);
    }
}
