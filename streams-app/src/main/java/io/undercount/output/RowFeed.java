package io.undercount.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** Prints rows that keep coming. CSV has one header, and JSON is an object a line. */
public final class RowFeed {
    private final Format format;
    private final List<String> columns;
    private final PrintWriter out;
    private boolean begun;

    public RowFeed(Format format, List<String> columns, PrintWriter out) {
        this.format = format;
        this.columns = columns;
        this.out = out;
    }

    public void print(List<JsonNode> rows) {
        if (format == Format.JSON) {
            rows.forEach(out::println);
        } else {
            StringWriter text = new StringWriter();
            format.write(columns, rows.iterator(), text);
            boolean withHeader = !begun || (format == Format.TABLE && !rows.isEmpty());
            out.print(text.toString().substring(withHeader ? 0 : text.toString().indexOf('\n') + 1));
        }
        begun = true;
        out.flush();
    }
}
