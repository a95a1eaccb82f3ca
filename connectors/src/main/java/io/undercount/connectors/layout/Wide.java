package io.undercount.connectors.layout;

import io.undercount.connectors.cell.Stamp;
import io.undercount.schemas.Report;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A row for each region and a column for each day, as JHU wrote them. */
final class Wide implements Shape {
    private final Binding binding;
    private final Counts counts;
    private final List<Integer> days;

    Wide(Binding binding) {
        this.binding = binding;
        counts = new Counts(binding);
        days = dayColumns(binding);
        if (days.isEmpty()) {
            throw binding.refusal("no column of the header is a date");
        }
        if (binding.file().matches("(?is).*(death|recovered)[^/\\\\]*")) {
            throw binding.refusal(
                    "by its name it holds deaths or recoveries, which a daily report cannot state without the cases; give the table of confirmed cases");
        }
    }

    static List<Integer> dayColumns(Binding binding) {
        List<String> header = binding.header().cells();
        return IntStream.range(0, header.size())
                .filter(column ->
                        Stamp.of(header.get(column), binding.table().dayZero()).isPresent())
                .boxed()
                .toList();
    }

    @Override
    public List<Row> split(Row row) {
        return days.stream()
                .map(column -> row.with(Map.of(
                        "date",
                        binding.header().cells().get(column),
                        "new_cases",
                        row.cell(column),
                        "column",
                        String.valueOf(column + 1))))
                .toList();
    }

    @Override
    public void read(Row row, Consumer<Report> out) {
        counts.read(row, out);
    }
}
