package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Header;
import io.undercount.schemas.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Holds the user's options against the table, since one that has no effect is most likely a mistake. */
public final class OptionChecks {
    private static final String COMMON =
            "region|parent|locality|reported_at|indicator|count|population|coverage|sites|sites_expected|span|stated|week|epi_year|epi_week|calendar|year|month|day|";
    private static final Map<Feed, String> FIELDS = Map.of(
            Feed.SARI,
            COMMON + "days|measure|age_group|pathogen|total|deaths|deaths_confirmed|(confirmed|tested)(_.+)?",
            Feed.CASES,
            COMMON + "date|days|date_basis|new_.*",
            Feed.HCW,
            COMMON + "date|days|date_basis|new_.*|case_id|withdrawn|province|city|county",
            Feed.TRAVEL,
            "date|origin|destination|index|reported_at",
            Feed.SIGNALS,
            "region|date|signal|value|low|high|population|pathogen|reported_at");

    public static final String CASES_OF_ONE_ID = "if they are different people, give each an id of its own";

    private OptionChecks() {}

    static void checkNames(String file, Header header, ReadOptions given) {
        Stream.of(
                        Stream.concat(
                                        given.family("column").values().stream(),
                                        Stream.of("sum", "ignore").flatMap(key -> given.get(key).stream()))
                                .flatMap(names -> ReadOptions.alternatives(names).stream()),
                        given.family("keep").keySet().stream(),
                        given.family("total").keySet().stream())
                .flatMap(names -> names)
                .filter(name -> !name.isEmpty() && header.positionsOf(name).isEmpty())
                .findFirst()
                .ifPresent(name -> {
                    throw new UnreadableInputException(file, "the header has no column " + name);
                });
    }

    static void check(Plan plan) {
        Header header = plan.header();
        ReadOptions given = plan.given();
        checkNames(plan.file(), header, given);
        plan.options().family("column").values().stream()
                .flatMap(names -> ReadOptions.alternatives(names).stream())
                .filter(name -> header.positionsOf(name).size() > 1)
                .findFirst()
                .ifPresent(name -> {
                    throw plan.refusal("the header has the column " + name + " twice");
                });
        if (plan.has("case_id") && given.get("duplicates").equals(Optional.of("sum"))) {
            throw plan.refusal("cases with one id cannot be added up; " + CASES_OF_ONE_ID);
        }
        if (plan.feed() == Feed.SIGNALS && given.get("duplicates").equals(Optional.of("sum"))) {
            throw plan.refusal("shares and concentrations cannot be added up");
        }
        if (plan.options().family("across").size() > 1) {
            throw plan.refusal("only one thing can run across its header");
        }
    }

    /** A note for each, and for a default that may surprise. Ask once the table has been read. */
    public static List<Remark> withoutEffect(Plan plan, ReadOptions given) {
        List<Remark> notes = new ArrayList<>();
        given.offered()
                .forEach((key, value) -> whyIdle(plan, key)
                        .ifPresent(why -> notes.add(Remark.of(
                                "the option %s=%s has no effect here, since %s".formatted(key, value, why)))));
        if (plan.layout().rows() == Layout.Rows.PATIENTS && !plan.isGiven("fever")) {
            notes.add(Remark.of(
                    "a case needs a fever, as in InfoGripe's files of 2020; its later files count those without, so do not mix the two in one series",
                    "--fever optional counts them too",
                    "fever",
                    "optional"));
        }
        return notes;
    }

    private static Optional<String> whyIdle(Plan plan, String key) {
        boolean patients = plan.layout().rows() == Layout.Rows.PATIENTS;
        boolean daily = plan.feed() == Feed.CASES || plan.feed() == Feed.HCW;
        boolean text = !plan.table().form().matches("(?s)xlsx.*|Avro.*");
        return switch (key) {
            case "calendar" ->
                unless(
                        !patients && (plan.has("week") || plan.has("epi_week") || plan.feed() == Feed.SARI),
                        "it has no weeks to number");
            case "basis" -> unless(daily, "it is not of a daily feed");
            case "gaps" -> unless(daily || plan.choices().gaps() != Choices.GapRule.NEXT, "it is not of a daily feed");
            case "sheet" -> unless(plan.table().form().startsWith("xlsx"), "it is no workbook");
            case "encoding" -> unless(text, "it is not text");
            case "fever" -> unless(patients, "it is not SIVEP-Gripe's line list");
            case "date-order" -> unless(plan.conventions().askedOrder(), "none of its dates depends on it");
            case "decimal" -> unless(plan.conventions().askedMark(), "none of its numbers depends on it");
            case "same-name" -> unless(plan.has("parent"), "it names no parents");
            default -> key.matches("(column|value)\\..*") ? whyIdleField(plan, key, patients) : Optional.empty();
        };
    }

    private static Optional<String> whyIdleField(Plan plan, String key, boolean patients) {
        String field = key.substring(key.indexOf('.') + 1);
        Fields.Source source = plan.source(field);
        if (!field.matches(requireNonNull(FIELDS.get(plan.feed()))) || (field.equals("span") && plan.has("case_id"))) {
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
