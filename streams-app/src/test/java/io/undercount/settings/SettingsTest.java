package io.undercount.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.Fixtures;
import io.undercount.cli.AllSettings;
import io.undercount.topology.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
    private static final Setting<?> RUPTURE = AllSettings.LIST.get(0);

    @Test
    void namesTheNearestSettingToAMistypedOne() {
        assertThatThrownBy(() -> Fixtures.settings("sari.rapture=2020-W11"))
                .hasMessage("there is no setting sari.rapture; the nearest is sari.rupture");
    }

    @Test
    void namesTheKeyOfABadValue() {
        assertThatThrownBy(() -> Fixtures.settings("sari.alpha=NaN"))
                .hasMessage("sari.alpha: 'NaN' is not a number from 0.0001 to 0.5");
    }

    @Test
    void readsYamlAndPropertiesAlike(@TempDir Path folder) throws IOException {
        Path yaml = Files.writeString(folder.resolve("a.yml"), "sari:\n  rupture:\n    Pará: 2020-W11\n");
        Path properties = Files.writeString(folder.resolve("a.properties"), "sari.rupture.Pará=2020-W11\n");
        assertThat(List.of(SettingSources.fromFile(yaml), SettingSources.fromFile(properties)))
                .containsOnly(Map.of("sari.rupture.Pará", "2020-W11"));
    }

    @Test
    void readsTheEnvironmentAndOnlyWarnsOfStrangers() {
        List<String> warnings = new ArrayList<>();
        Map<String, String> environment = Map.of(
                "UNDERCOUNT_SARI_RUPTURE_BR_SP", "2020-W09",
                "UNDERCOUNT_KAFKA_SASL_MECHANISM", "PLAIN",
                "UNDERCOUNT_SERVICE_HOST", "set by Kubernetes");
        Settings settings = new Settings(
                AllSettings.LIST, SettingSources.fromEnvironment(environment, AllSettings.LIST, warnings::add));
        assertThat(settings.find(RUPTURE, "BR-SP").orElseThrow()).hasToString("2020-W09");
        assertThat(settings.find(RUPTURE, "BR-RJ")).isEmpty();
        assertThat(settings.family(Cluster.KAFKA)).containsEntry("sasl.mechanism", "PLAIN");
        assertThat(warnings).singleElement().asString().contains("UNDERCOUNT_SERVICE_HOST");
    }

    @Test
    void documentsEverySettingWithItsDefault() throws IOException {
        String page = Files.readString(Path.of("../docs/settings.md"));
        assertThat(AllSettings.LIST)
                .allSatisfy(setting -> assertThat(page.lines())
                        .as(setting.key())
                        .anyMatch(line -> line.startsWith("| `" + setting.key())
                                && line.contains(setting.fallback())
                                && line.contains(setting.doc())));
    }
}
