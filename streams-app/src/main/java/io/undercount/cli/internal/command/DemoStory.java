package io.undercount.cli.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.findings.Figures;
import io.undercount.api.internal.loads.LoadWriter;
import io.undercount.avro.AlertRule;
import io.undercount.avro.Measure;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.demo.SimulatedEpidemic;
import io.undercount.demo.SimulatedSpread;
import io.undercount.demo.internal.PastEpidemic;
import io.undercount.demo.internal.SimulatedDelta;
import io.undercount.demo.internal.SimulatedNetwork;
import io.undercount.epi.model.Quantity;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import io.undercount.schemas.internal.Strata;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Sends the simulated epidemic week by week, and tells what the service makes of it. */
final class DemoStory {
    private static final List<String> COLUMNS = List.of(
            "region",
            "measure",
            "status",
            "confirmed",
            "missing",
            "true_missing",
            "rate",
            "rate_low",
            "rate_high",
            "true_rate");

    private final ServiceClient client;
    private final Consumer<String> narrator;
    private final SimulatedEpidemic epidemic;
    private final SimulatedSpread spread;
    private final SimulatedDelta delta;
    private final SimulatedNetwork network;
    private final Map<String, String> alertStates = new HashMap<>();

    DemoStory(ServiceClient client, Consumer<String> narrator, LocalDate today, SimulatedSpread spread) {
        this.spread = spread;
        this.client = client;
        this.narrator = narrator;
        epidemic = new SimulatedEpidemic(today);
        delta = new SimulatedDelta(today, 1);
        network = new SimulatedNetwork(today);
    }

    void run(Format format, PrintWriter out) {
        narrator.accept("All data here are simulated: a made-up country, with a pathogen that it partly misses.");
        send("Its last nine years", epidemic.history());
        table(
                "What the service makes of " + SimulatedEpidemic.REGIONS.get(1).name() + "'s past, beside the truth",
                List.of("truth", "start", "end", "rule"),
                Stream.of(PastEpidemic.values()).map(this::comparedPast));
        narrator.accept("");
        epidemic.epidemic().forEach((week, reports) -> send(week.toString(), reports));
        send("A port's cases and travel, for a model", spread.reports());
        send("A region that reports by age and pathogen, with its deaths and wastewater", delta.reports());
        send("A network of hospitals, of which most fall silent", network.reports());
        narrator.accept("");
        narrator.accept("The estimates beside the simulated truth (rate: missing for each one confirmed)");
        format.write(COLUMNS, epidemic.truths().stream().map(this::compared).iterator(), out);
        table(
                "The days by which reported cases trail healthcare workers', beside the planted lag",
                List.of("region", "status", "lag_days", "lag_low", "lag_high", "true_lag"),
                SimulatedEpidemic.REGIONS.stream().map(this::comparedLag));
        table(
                "The SEMIR model's view of the port, beside the truth",
                List.of("quantity", "estimate", "low", "high", "truth"),
                spread.truth().keySet().stream().map(this::comparedQuantity));
        table(
                "Delta's infants with RSV, from the half that were tested, beside the truth",
                List.of("week", "confirmed", "tested", "estimated", "estimated_low", "estimated_high", "truth"),
                delta.infantsWithRsv().keySet().stream().map(this::comparedInfants));
        table(
                "The share of Delta's infections that is reported, from its deaths, beside the truth",
                List.of("date", "recent", "recent_low", "recent_high", "truth"),
                Stream.of(
                        comparedShare(16, SimulatedDelta.SHARE_REPORTED_BEFORE),
                        comparedShare(0, SimulatedDelta.SHARE_REPORTED_NOW)));
        table(
                "The weeks in which most of " + SimulatedNetwork.REGION + "'s hospitals were silent, beside the truth",
                List.of("week", "total", "coverage", "complete", "complete_low", "complete_high", "truth"),
                network.wholeCounts().keySet().stream().map(this::comparedWhole));
        table(
                "How many were missed in the epidemic, beside the truth",
                List.of("region", "outcome", "reported", "missed", "missed_low", "missed_high", "truth"),
                epidemic.truths().stream().flatMap(this::comparedMissed));
        table(
                "Delta's infections, from its cases, deaths and wastewater, beside the truth",
                List.of("period", "reported", "estimated", "estimated_low", "estimated_high", "truth"),
                comparedInfections());
    }

    private Stream<JsonNode> comparedMissed(SimulatedEpidemic.Truth truth) {
        return Utils.toList(client.rows(
                        Catalogue.UNDERCOUNTS,
                        List.of(
                                Map.entry("region", truth.region()),
                                Map.entry("outcome", truth.measure() == Measure.cases ? "patients" : "deaths"),
                                Map.entry("pathogen", Strata.USUAL_PATHOGEN),
                                Map.entry(
                                        "since",
                                        WeekCalendar.EPI
                                                .firstDayOf(epidemic.epidemic().firstKey())
                                                .toString()))))
                .stream()
                .map(row -> ((ObjectNode) row).put("truth", truth.count() - truth.confirmed()));
    }

    private Stream<JsonNode> comparedInfections() {
        return Utils.toList(client.rows(
                        Catalogue.UNDERCOUNTS,
                        List.of(
                                Map.entry("region", SimulatedDelta.REGION),
                                Map.entry("outcome", "infections"),
                                Map.entry("by", "quarter"))))
                .stream()
                .map(row -> ((ObjectNode) row)
                        .put(
                                "truth",
                                Math.round(delta.infections(
                                        LocalDate.parse(row.path("from").asText()),
                                        LocalDate.parse(row.path("to").asText())))));
    }

    private void table(String title, List<String> columns, Stream<JsonNode> rows) {
        narrator.accept("");
        narrator.accept(title);
        Format.TABLE.text(columns, rows.iterator()).lines().forEach(narrator);
    }

    private JsonNode comparedWhole(EpiWeek week) {
        JsonNode row = client.rows(
                        Catalogue.SARI_WEEKS,
                        List.of(Map.entry("region", SimulatedNetwork.REGION), Map.entry("week", week.toString())))
                .next();
        return ((ObjectNode) row).put("truth", network.wholeCounts().get(week));
    }

    private JsonNode comparedInfants(EpiWeek week) {
        JsonNode row = client.rows(
                        Catalogue.PATHOGEN_WEEKS,
                        List.of(
                                Map.entry("region", SimulatedDelta.REGION),
                                Map.entry("age_group", SimulatedDelta.INFANTS),
                                Map.entry("pathogen", "rsv"),
                                Map.entry("week", week.toString())))
                .next();
        return ((ObjectNode) row).put("truth", delta.infantsWithRsv().get(week));
    }

    private JsonNode comparedShare(int weeksAgo, double truth) {
        LocalDate saturday =
                WeekCalendar.EPI.lastDayOf(delta.infantsWithRsv().lastKey()).minusWeeks(weeksAgo);
        JsonNode row = client.rows(
                        Catalogue.ASCERTAINMENT,
                        List.of(Map.entry("region", SimulatedDelta.REGION), Map.entry("date", saturday.toString())))
                .next();
        return ((ObjectNode) row).put("truth", truth);
    }

    private JsonNode comparedPast(PastEpidemic past) {
        String peak = WeekCalendar.EPI
                .plusWeeks(epidemic.epidemic().lastKey(), -past.peakWeeksAgo)
                .toString();
        ObjectNode row = Rows.JSON.createObjectNode().put("rule", "no alert");
        client.rows(
                        Catalogue.ALERTS,
                        List.of(
                                Map.entry(
                                        "region",
                                        SimulatedEpidemic.REGIONS.get(1).name()),
                                Map.entry("measure", Measure.cases.name()),
                                Map.entry("state", "RESOLVED")))
                .forEachRemaining(alert -> {
                    if (alert.path("start").asText().compareTo(peak) <= 0
                            && alert.path("end").asText().compareTo(peak) >= 0) {
                        row.setAll((ObjectNode) alert);
                    }
                });
        return row.put("truth", past.description);
    }

    private JsonNode comparedQuantity(Quantity quantity) {
        JsonNode row = client.rows(Catalogue.MODEL_ESTIMATES, List.of(Map.entry("quantity", quantity.toString())))
                .next();
        return ((ObjectNode) row).put("truth", spread.truth().get(quantity));
    }

    private void send(String title, List<Report> reports) {
        byte[] digested = reports.toString().getBytes(UTF_8);
        try (LoadWriter rows = new LoadWriter(
                "Simulated: " + title, org.apache.commons.codec.digest.DigestUtils.sha256Hex(digested))) {
            reports.forEach(rows::accept);
            client.load(rows, false);
        }
        client.awaitResults(true);
        narrator.accept(title + ": " + Figures.words(reports.size()) + " reports");
        client.rows(Catalogue.ALERTS, List.of()).forEachRemaining(alert -> {
            if (alert.path("rule").asText().equals(AlertRule.SILENT_FEED.name())) {
                // By the real clock, a replay is silent until it has reached the present.
                return;
            }
            String state = alert.path("state").asText();
            String before = alertStates.put(alert.path("alert_id").asText(), state);
            if (before == null ? state.equals("ACTIVE") : !state.equals(before)) {
                narrator.accept("  %s %s  %s"
                        .formatted(
                                state,
                                alert.path("rule").asText(),
                                alert.path("summary").asText()));
            }
        });
    }

    private JsonNode comparedLag(SimulatedEpidemic.Region region) {
        JsonNode lag = client.rows(Catalogue.LAGS, List.of(Map.entry("region", region.name())))
                .next();
        return ((ObjectNode) lag).put("true_lag", region.peak() > 0 ? (Integer) region.lagDays() : null);
    }

    private JsonNode compared(SimulatedEpidemic.Truth truth) {
        JsonNode estimate = Rows.JSON.createObjectNode();
        Iterator<JsonNode> episodes = client.rows(
                Catalogue.SARI_ESTIMATES,
                List.of(
                        Map.entry("region", truth.region()),
                        Map.entry("measure", truth.measure().name()),
                        Map.entry("end_week", epidemic.epidemic().lastKey().toString())));
        if (episodes.hasNext()) {
            estimate = episodes.next();
        }
        long missing = truth.count() - truth.confirmed();
        ObjectNode row = Rows.JSON.createObjectNode();
        row.put("region", truth.region()).put("measure", truth.measure().name());
        row.put("status", estimate.path("status").asText("no episode")).put("confirmed", truth.confirmed());
        for (String field : List.of("missing", "rate", "rate_low", "rate_high")) {
            row.set(field, estimate.get(field));
        }
        row.put("true_missing", missing);
        return row.put("true_rate", Figures.of((double) missing / truth.confirmed()));
    }
}
