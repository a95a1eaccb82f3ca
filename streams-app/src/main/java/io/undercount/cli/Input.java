package io.undercount.cli;

import io.undercount.connectors.UnreadableInputException;
import io.undercount.schemas.Feed;
import io.undercount.topology.ServiceException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;

/** A feed's file, as the user named it: a path, an HTTP URL, or {@code -} for standard input. */
record Input(Feed feed, String source) {

    boolean isStandardInput() {
        return source.equals("-");
    }

    private boolean isUrl() {
        return source.matches("(?i)(https?|file)://.*");
    }

    /** A URL's password and query, which may hold a token, are left out. */
    String name() {
        if (isStandardInput()) {
            return "standard input";
        }
        return isUrl() ? source.replaceFirst("//[^/@]*@", "//").replaceFirst("\\?.*", "") : source;
    }

    /** Fails before anything has been loaded, where that can be told. */
    void checkExists() {
        if (!isStandardInput() && !isUrl()) {
            Path path = Path.of(source);
            if (!Files.isReadable(path) || Files.isDirectory(path)) {
                String cause = Files.isDirectory(path) ? "it is a folder" : "it may not be read";
                throw new UnreadableInputException(source, Files.exists(path) ? cause : "no such file");
            }
        }
    }

    InputStream open() {
        try {
            if (isUrl()) {
                return download();
            }
            return isStandardInput() ? System.in : new FileInputStream(source);
        } catch (IOException | IllegalArgumentException e) {
            throw new UnreadableInputException(
                    name(), "cannot open it: " + ServiceException.rootMessage(e).replace(source, name()));
        }
    }

    private InputStream download() throws IOException {
        URLConnection connection = URI.create(source).toURL().openConnection();
        connection.setConnectTimeout(15_000);
        connection.setReadTimeout(120_000);
        if (connection instanceof HttpURLConnection http && http.getResponseCode() != 200) {
            throw new IOException("the server answered HTTP " + http.getResponseCode());
        }
        return connection.getInputStream();
    }
}
