package io.undercount.connectors;

import io.undercount.avro.DailyReport;
import io.undercount.avro.HcwCase;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.avro.Span;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Topic;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/** Our own table layouts. Their columns have the names of the Avro fields. */
enum TidyLayout {
    SARI(Feed.SARI, Catalogue.SARI, "region", "epi_year", "epi_week", "measure", "total") {
        @Override
        SpecificRecord read(Row row, ReadOptions options) {
            return new SariReport(
                    row.text("region"),
                    row.integer("epi_year"),
                    row.integer("epi_week"),
                    row.choice("measure", Measure.class),
                    row.count("total"),
                    row.count("confirmed"),
                    row.choice("calendar", options.calendar().toAvro()),
                    row.optionalText("parent"),
                    row.instant("reported_at", options.loadedAt()));
        }
    },
    CASES(Feed.CASES, Catalogue.CASES, "region", "date", "new_cases"),
    HCW_CASES(Feed.HCW, Catalogue.HCW_CASES, "case_id", "region", "date") {
        @Override
        SpecificRecord read(Row row, ReadOptions options) {
            return new HcwCase(
                    row.text("case_id"),
                    row.text("region"),
                    row.text("date").isEmpty() ? null : row.date("date"),
                    row.flag("withdrawn"),
                    row.choice("date_basis", options.basis()),
                    row.optionalText("parent"),
                    row.instant("reported_at", options.loadedAt()));
        }
    },
    HCW(Feed.HCW, Catalogue.HCW, "region", "date", "new_cases");

    private final Feed feed;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Topic<?> topic;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> required;

    TidyLayout(Feed feed, Topic<?> topic, String... required) {
        this.feed = feed;
        this.topic = topic;
        this.required = List.of(required);
    }

    SpecificRecord read(Row row, ReadOptions options) {
        boolean statesDays = !row.text("days").isEmpty();
        return new DailyReport(
                row.text("region"),
                row.date("date"),
                row.count("new_cases"),
                row.count("new_deaths"),
                row.count("new_recovered"),
                statesDays ? row.integer("days") : 1,
                row.choice("span", options.gapsInNextCount() && !statesDays ? Span.since_previous : Span.days),
                row.choice("date_basis", options.basis()),
                row.optionalText("parent"),
                row.instant("reported_at", options.loadedAt()));
    }

    Topic<?> topic() {
        return topic;
    }

    /** The first of a feed's layouts whose columns the header has. */
    static TidyLayout of(String file, Feed feed, Set<String> header) {
        List<TidyLayout> layouts =
                Arrays.stream(values()).filter(layout -> layout.feed == feed).toList();
        TidyLayout closest = Collections.min(
                layouts,
                Comparator.comparingInt(layout -> layout.lacking(header).size()));
        if (!closest.lacking(header).isEmpty()) {
            throw new UnreadableInputException(
                    file,
                    "the header lacks " + String.join(", ", closest.lacking(header)) + "; a " + feed
                            + " file is comma-separated, with the columns "
                            + layouts.stream()
                                    .map(layout -> String.join(",", layout.required))
                                    .collect(Collectors.joining(" or ")));
        }
        return closest;
    }

    private List<String> lacking(Set<String> header) {
        return required.stream().filter(column -> !header.contains(column)).toList();
    }
}
