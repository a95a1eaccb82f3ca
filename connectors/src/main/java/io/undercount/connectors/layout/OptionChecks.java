package io.undercount.connectors.layout;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.ReadOptions;
import io.undercount.schemas.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Holds the user's options against the table, since one that has no effect is most likely a mistake. */
final class OptionChecks {
    private static final String COMMON =
            "region|parent|locality|reported_at|indicator|count|population|coverage|sites|sites_expected|span|stated|week|epi_year|epi_week|calendar|year|month|day|";
    private static final Map<Feed, String> FIELDS = Map.of(
            Feed.SARI,
            COMMON + "measure|age_group|pathogen|total|deaths|deaths_confirmed|(confirmed|tested)(_.+)?",
            Feed.CASES,
            COMMON + "date|days|date_basis|new_.*",
            Feed.HCW,
            COMMON + "date|days|date_basis|new_.*|case_id|withdrawn|province|city|county",
            Feed.TRAVEL,
            "date|origin|destination|index|reported_at",
            Feed.SIGNALS,
            "region|date|signal|value|low|high|population|pathogen|reported_at");

    static final String CASES_OF_ONE_ID = "if they are different people, give each an id of its own";

    private OptionChecks() {}

    static void checkNamedColumns(Binding binding, ReadOptions given) {
        Header header = binding.header();
        Stream.of(
                        Stream.concat(given.family("column").values().stream(), given.get("sum").stream())
                                .flatMap(names -> ReadOptions.alternatives(names).stream()),
                        given.family("keep").keySet().stream(),
                        given.family("total").keySet().stream())
                .flatMap(names -> names)
                .filter(name -> !name.isEmpty() && header.positionsOf(name).isEmpty())
                .findFirst()
                .ifPresent(name -> {
                    throw binding.refusal("the header has no column " + name);
                });
        binding.options().family("column").values().stream()
                .flatMap(names -> ReadOptions.alternatives(names).stream())
                .filter(name -> header.positionsOf(name).size() > 1)
                .findFirst()
                .ifPresent(name -> {
                    throw binding.refusal("the header has the column " + name + " twice");
                });
        if (binding.has("case_id") && given.get("duplicates").equals(Optional.of("sum"))) {
            throw binding.refusal("cases with one id cannot be added up; " + CASES_OF_ONE_ID);
        }
        if (binding.feed() == Feed.SIGNALS && given.get("duplicates").equals(Optional.of("sum"))) {
            throw binding.refusal("shares and concentrations cannot be added up");
        }
        if (binding.options().family("across").size() > 1) {
            throw binding.refusal("only one thing can run across its header");
        }
    }

    /** A note for each, and for a default that may surprise. Ask once the table has been read. */
    static List<String> withoutEffect(Binding binding, ReadOptions given) {
        List<String> notes = new ArrayList<>();
        given.offered()
                .forEach((key, value) -> whyIdle(binding, key)
                        .ifPresent(why ->
                                notes.add("the option %s=%s has no effect here, since %s".formatted(key, value, why))));
        if (binding.options().get("shape").equals(Optional.of("patients"))
                && given.get("fever").isEmpty()) {
            notes.add(
                    "a case needs a fever, as in InfoGripe's files of 2020; its later files count those without, as --fever optional does, so do not mix the two in one series");
        }
        return notes;
    }

    private static Optional<String> whyIdle(Binding binding, String key) {
        boolean patients = binding.options().get("shape").equals(Optional.of("patients"));
        boolean daily = binding.feed() == Feed.CASES || binding.feed() == Feed.HCW;
        boolean text = !binding.table().form().matches("(?s)xlsx.*|Avro.*");
        return switch (key) {
            case "calendar" ->
                unless(
                        !patients && (binding.has("week") || binding.has("epi_week") || binding.feed() == Feed.SARI),
                        "it has no weeks to number");
            case "basis", "gaps" -> unless(daily, "it is not of a daily feed");
            case "sheet" -> unless(binding.table().form().startsWith("xlsx"), "it is no workbook");
            case "encoding" -> unless(text, "it is not text");
            case "fever" -> unless(patients, "it is not SIVEP-Gripe's line list");
            case "date-order" -> unless(binding.conventions().askedOrder(), "none of its dates depends on it");
            case "decimal" -> unless(binding.conventions().askedMark(), "none of its numbers depends on it");
            case "same-name" -> unless(binding.has("parent"), "it names no parents");
            default -> key.matches("(column|value)\\..*") ? whyIdleField(binding, key, patients) : Optional.empty();
        };
    }

    private static Optional<String> whyIdleField(Binding binding, String key, boolean patients) {
        String field = key.substring(key.indexOf('.') + 1);
        Binding.Source source = binding.source(field);
        if (!field.matches(requireNonNull(FIELDS.get(binding.feed())))
                || (field.equals("span") && binding.has("case_id"))) {
            return unless(patients && field.equals("date"), "such a file has no " + field);
        }
        return unless(
                !key.startsWith("value") || source == null || source.columns().isEmpty(),
                "its rows have a column for that; the option fills only empty cells");
    }

    private static Optional<String> unless(boolean effective, String why) {
        return effective ? Optional.empty() : Optional.of(why);
    }
}
