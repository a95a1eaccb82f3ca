package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.junit.jupiter.api.Test;

/** An erasure outlasts the offsets that a broker drops after a long stop. */
class ErasuresIT {
    @Test
    void bringsNothingBackInAReplayAndKeepsWhatCameLater() throws IOException {
        try (Backbone kafka = new Backbone()) {
            Object[] options = kafka.options();
            try (Served service = new Served(options);
                    Admin admin =
                            Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, kafka.broker.address()))) {
                String header = "region,epi_year,epi_week,measure,total\n";
                service.load(
                        "--sari",
                        Scratch.file(
                                "first.csv",
                                header + "Coast,2024,1,cases,5\nHill,2024,1,cases,6\nInland,2024,1,cases,7\n"));
                Stream.of("Coast", "Hill")
                        .forEach(region -> assertThat(service.request("POST", "/api/v1/erase?region=" + region, "")
                                        .statusCode())
                                .isEqualTo(200));
                service.request("POST", "/api/v1/sync", "");
                service.load("--sari", Scratch.file("later.csv", header + "Hill,2024,2,cases,8\n"));
                service.close();
                await().ignoreExceptions()
                        .until(() -> admin.deleteConsumerGroups(List.of("undercount"))
                                        .all()
                                        .get()
                                == null);

                service.start(options);
                service.request("POST", "/api/v1/sync", "");

                assertThat(service.query("sari-weeks")
                                .valueStream()
                                .map(row -> row.path("region").asText() + " "
                                        + row.path("total").asInt()))
                        .containsExactly("Hill 8", "Inland 7");
                assertThat(Json.parse(service.get("/api/v1/erasures").body()).findValuesAsText("region"))
                        .containsExactly("Coast", "Hill");
            }
        }
    }
}
