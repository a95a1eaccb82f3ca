package io.undercount.connectors.layout;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.infer.HeaderSearch;
import io.undercount.connectors.internal.infer.Inference;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Binds a table that has no known layout, by what its shape shows. */
record ShapeRecognition(String file, Feed feed, ReadOptions given) {
    /** One for each sheet of a workbook that has a table of counts, and at most one for any other document. */
    List<Binding> in(List<Table> tables) throws IOException {
        Map<Table, HeaderSearch.Found> headers = new LinkedHashMap<>();
        for (Table table : tables) {
            try {
                HeaderSearch.in(table).ifPresent(found -> headers.put(table, found));
            } catch (UnreadableInputException e) {
                // With the wrong separator, quotation marks are out of place.
                headers.remove(table);
            }
        }
        int widest = headers.values().stream()
                .mapToInt(found -> found.cells().size())
                .max()
                .orElse(0);
        headers.entrySet()
                .removeIf(header -> header.getKey().statesEveryCell()
                        && header.getValue().cells().size() < widest);
        List<Binding> bindings = new ArrayList<>();
        headers.forEach((table, found) ->
                bind(table, new Header(found.line(), found.cells())).ifPresent(bindings::add));
        return bindings;
    }

    private Optional<Binding> bind(Table table, Header header) {
        return Layout.INFERRED.stream()
                .filter(layout -> layout.feeds().contains(feed.toString())
                        && given.get("layout").map(layout.name()::equals).orElse(true))
                .filter(layout -> layout.list("signature", "").stream()
                        .allMatch(names -> ReadOptions.alternatives(names).stream()
                                .anyMatch(name -> !header.positionsOf(name).isEmpty())))
                .findFirst()
                .flatMap(layout -> {
                    Binding known = new Binding(file, feed, table, header, layout, given);
                    OptionChecks.checkNamedColumns(known, given);
                    Inference inference = known.inference(Long.MAX_VALUE);
                    return inference
                            .ofUnknownTable()
                            .map(mapping -> known.with(mapping, inference.notes()))
                            .map(this::unlessEstimates);
                });
    }

    /** A survey's estimates look like daily counts, but for the interval beside each. */
    private Binding unlessEstimates(Binding binding) {
        Binding.Source count = binding.source("new_cases");
        List<String> header =
                binding.header().cells().stream().map(Text::folded).toList();
        if (count != null
                && !count.columns().isEmpty()
                && given.get("column.new_cases").isEmpty()
                && !header.get(count.columns().get(0)).contains("case")
                && Stream.of("low(er)?|lo|l", "high(er)?|upper|hi|u")
                        .allMatch(end -> header.stream()
                                .anyMatch(name ->
                                        name.matches("(ci)?(95)?(" + end + ")(bound|limit|ci|cl)?(95)?(ci)?")))) {
            throw binding.refusal(
                    "%s has an interval beside it, so it holds estimates and no counts; a survey goes to --signals, with the columns region,date,signal,value,low,high,population. If these are new cases, give --column new_cases=%<s"
                            .formatted(binding.header().namesOf(count.columns())));
        }
        return binding;
    }
}
