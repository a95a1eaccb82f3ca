package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.api.access.Roles;
import io.undercount.api.view.ResultView;
import io.undercount.avro.Measure;
import io.undercount.avro.SariEstimate;
import io.undercount.output.Rows;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Keys;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** One short row for each region, so that a dashboard need not fetch every episode of every series. */
@Controller("/api/v1/overview")
@Secured(Roles.READ)
@ExecuteOn(TaskExecutors.BLOCKING)
final class OverviewController {
    private static final List<String> OF_EPISODES = List.of(
            "start_week", "end_week", "status", "cum_confirmed", "missing", "live_rate", "rate_low", "rate_high");

    private final ResultView view;
    private final Cached<byte[]> body;

    OverviewController(ResultView view) {
        this.view = view;
        body = new Cached<>(() -> Catalogue.KINDS.stream().map(view::positions).toList(), this::make);
    }

    @Get(produces = MediaType.APPLICATION_JSON)
    byte[] overview() {
        Problem.unlessWhole(view);
        return body.get();
    }

    private byte[] make() {
        Map<String, ObjectNode> regions = new TreeMap<>(Keys.ORDER);
        Function<String, ObjectNode> row = region -> regions.computeIfAbsent(
                region, name -> Rows.JSON.createObjectNode().put("region", name));
        for (String region : view.firstFields(Catalogue.SARI_WEEKS)) {
            for (Measure measure : Measure.values()) {
                view.scan(Catalogue.SARI_WEEKS, Keys.prefix(region, measure), "", week -> {
                    row.apply(region).withArray("weekly").add(measure.name());
                    return false;
                });
            }
        }
        view.firstFields(Catalogue.INVENTORIES)
                .forEach(region -> row.apply(region).put("daily", true));
        // Episodes come in the order of their starts, so a series' latest stands.
        Map<List<Object>, SariEstimate> latest = new LinkedHashMap<>();
        view.each(
                Catalogue.SARI_ESTIMATES,
                episode -> latest.put(List.of(episode.getRegion(), episode.getMeasure()), episode));
        latest.values()
                .forEach(episode -> row.apply(episode.getRegion())
                        .set(episode.getMeasure().name(), Rows.of(episode).retain(OF_EPISODES)));
        view.each(Catalogue.LAGS, lag -> {
            if (lag.getLagDays() != null) {
                row.apply(lag.getRegion())
                        .set("lag", Rows.of(lag).retain("lag_days", "lag_low", "lag_high", "allowance_days"));
            }
        });
        return Rows.JSON.createArrayNode().addAll(regions.values()).toString().getBytes(UTF_8);
    }
}
