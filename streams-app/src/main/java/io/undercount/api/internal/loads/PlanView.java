package io.undercount.api.internal.loads;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportReader;
import io.undercount.connectors.ReportSink;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.connectors.internal.plan.PlanMenus;
import io.undercount.connectors.internal.plan.Planner;
import io.undercount.output.Rows;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the Feeds page shows of a file before it is loaded: its plan as menus, its questions, and the reports as read. */
public final class PlanView {
    private static final int MAX_REPORTS = 10;
    private static final int MAX_POINTS = 2_000;
    private static final List<String> COUNTS =
            List.of("total", "new_cases", "confirmed", "new_deaths", "tested", "value", "index");

    private final ObjectNode view = Rows.JSON.createObjectNode();
    private final ArrayNode reports = view.putArray("reports");
    private final ArrayNode rejects = view.putArray("rejects");
    private final SortedMap<LocalDate, Double> curve = new TreeMap<>();
    private String series = "";
    private String count = "";

    private PlanView() {}

    public static ObjectNode of(Document document, Feed feed, ReadOptions options, List<KeptPlan> plans) {
        PlanView shown = new PlanView();
        try (Planner planner = new Planner(document, feed)) {
            shown.read(planner, options, plans);
            Optional<PlanMenus> menus = planner.draft().map(draft -> new PlanMenus(feed, draft));
            shown.set("columns", menus.map(PlanMenus::columns).orElse(List.of()));
            shown.set("rows", menus.map(PlanMenus::rows).orElse(List.of()));
            shown.set(
                    "options",
                    PlanMenus.options(
                            feed, planner.draft().map(Planner.Draft::options).orElse(options)));
            shown.set("sheets", PlanMenus.sheets(planner));
        }
        return shown.view.put("feed", feed.toString());
    }

    private void set(String field, List<?> items) {
        view.set(field, Rows.JSON.valueToTree(items));
    }

    private void read(Planner planner, ReadOptions options, List<KeptPlan> plans) {
        set("questions", List.of());
        set("notes", List.of());
        try (Reading reading = ReportReader.read(planner, options, plans, Instant.now())) {
            reading.replay(ReportSink.of(this::add, row -> {
                if (rejects.size() < MAX_REPORTS) {
                    rejects.add(LoadDetails.shown(row));
                }
            }));
            view.set("summary", reading.summary().toJson().put("reports", reading.reports()));
            set(
                    "notes",
                    reading.summary().remarks().stream().map(PlanMenus.Menu::of).toList());
            ArrayNode points = view.withObjectProperty("curve").putArray("points");
            curve.forEach((day, value) -> points.addArray().add(day.toString()).add(value));
        } catch (Question question) {
            set("questions", question.doubts().stream().map(PlanMenus.Menu::of).toList());
        } catch (UnreadableInputException refusal) {
            set("questions", List.of(PlanMenus.Menu.of(Remark.of(Refusal.causeOf(refusal)))));
        }
    }

    /** The curve is of the first series that has a count. */
    private void add(Report report) {
        if (reports.size() == MAX_REPORTS && !series.isEmpty() && !series.equals(report.series())) {
            return;
        }
        ObjectNode row = Rows.of(report.value());
        if (series.isEmpty()) {
            COUNTS.stream().filter(row::hasNonNull).findFirst().ifPresent(field -> {
                count = field;
                series = report.series();
                view.putObject("curve")
                        .put(
                                "label",
                                Stream.of(
                                                report.region(),
                                                row.path("measure").asText(""),
                                                row.path("age_group").asText(""),
                                                field.replace('_', ' '))
                                        .filter(part -> !part.isEmpty())
                                        .collect(Collectors.joining(", ")));
            });
        }
        if (series.equals(report.series())
                && row.hasNonNull(count)
                && report.firstDay() != null
                && curve.size() < MAX_POINTS) {
            curve.put(report.firstDay(), row.path(count).asDouble());
        }
        if (reports.size() < MAX_REPORTS && !row.has("case_id")) {
            ObjectNode plain =
                    reports.addObject().put("region", report.region()).put("period", report.period());
            if (row.has("epi_week")) {
                plain.put("starts", String.valueOf(report.firstDay()));
            }
            row.remove(List.of("stated", "epi_year", "epi_week", "date", "calendar"));
            row.properties().stream()
                    .filter(cell -> !Rows.text(cell.getValue()).matches("|\\{}")
                            && !(cell.getKey() + "=" + cell.getValue().asText())
                                    .matches("days=1|span=days|date_basis=report"))
                    .forEach(cell -> plain.set(cell.getKey(), cell.getValue()));
        }
    }
}
