package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TarballIT {
    @Test
    void runsTheDemoFromAFolderWithASpaceAndFindsTheHiddenShare() throws IOException {
        Path folder = Files.createDirectory(Scratch.folder().resolve("any where"));
        Path tarball = Needs.ROOT.resolve(
                "streams-app/target/undercount-" + System.getProperty("undercount.version") + ".tar.gz");
        Program.start("tar", "-xzf", tarball, "-C", folder).end().succeeded();

        Program.Ended demo = Program.start(
                        folder.resolve("undercount/bin/undercount"), "demo", "--exit", "--format", "json")
                .end()
                .succeeded();
        assertThat(demo.err())
                .contains(
                        "simulated",
                        "ACTIVE SARI_UNDER_REPORTING",
                        "ACTIVE UNEXPLAINED_EXCESS",
                        "ACTIVE REPORTING_LAG",
                        "ACTIVE REPORTING_SHORTFALL",
                        "hospitals were silent, beside the truth",
                        "How many were missed in the epidemic, beside the truth");
        JsonNode coast =
                Json.where(demo.json(), "region", "Coast", "measure", "cases").get(0);
        assertThat(coast.path("rate").asDouble())
                .isCloseTo(coast.path("true_rate").asDouble(), withinPercentage(10));
        assertThat(Json.where(demo.json(), "region", "Lakes", "status", "UNDER_REPORTED"))
                .isEmpty();
    }
}
