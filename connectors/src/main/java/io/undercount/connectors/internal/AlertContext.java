package io.undercount.connectors.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.avro.Alert;
import io.undercount.avro.Mute;
import io.undercount.schemas.internal.AlertCourse;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a webhook needs to know of the service.
 *
 * @param dashboard null if messages are to have no links
 * @param mutes those of a region
 * @param forerunners the courses of the alerts that may have told of an alert's event before it
 * @param regionOf the region whose results hold the counts of a name
 */
public record AlertContext(
        @Nullable URI dashboard,
        Function<String, List<Mute>> mutes,
        Function<Alert, List<AlertCourse>> forerunners,
        UnaryOperator<String> regionOf) {
    public static final AlertContext NONE =
            new AlertContext(null, region -> List.of(), alert -> List.of(), name -> name);

    /** The alert's page. */
    public Optional<String> linkTo(Alert alert) {
        return Optional.ofNullable(dashboard)
                .map(address -> address + "/#/region?name=" + URLEncoder.encode(alert.getRegion(), UTF_8) + "&alert="
                        + URLEncoder.encode(alert.getAlertId(), UTF_8));
    }

    public Optional<String> linkToAll() {
        return Optional.ofNullable(dashboard).map(address -> address + "/");
    }
}
