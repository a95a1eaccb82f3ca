package io.undercount.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.undercount.cli.AllSettings;
import io.undercount.cli.Main;
import io.undercount.schemas.Catalogue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** {@code contract.txt} lists what has been released. At a release, copy {@code target/contract.txt} over it. */
class ContractTest {
    @Test
    void stillHasAllThatWasReleased() throws IOException {
        SortedSet<String> present = new TreeSet<>();
        Catalogue.TOPICS.forEach(topic -> present.add("topic " + topic.name() + " " + topic.retention()));
        AllSettings.LIST.forEach(setting -> present.add("setting " + setting.key()));
        addFlags(new CommandLine(Main.class), present);
        Descriptions.openApi()
                .path("paths")
                .forEachEntry((path, methods) ->
                        methods.fieldNames().forEachRemaining(method -> present.add("route " + method + " " + path)));
        new ClassFileImporter()
                .importPackages("io.undercount.schemas").stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .forEach(member ->
                                present.add("java " + member.getFullName().replaceAll("(?<=[( ])([a-z]+\\.)+", "")));
        Files.write(Path.of("target/contract.txt"), present);

        assertThat(present).containsAll(Files.readAllLines(Path.of("src/test/resources/contract.txt")));
    }

    private static void addFlags(CommandLine command, Set<String> present) {
        command.getCommandSpec()
                .options()
                .forEach(option -> present.add(command.getCommandSpec().qualifiedName() + " " + option.longestName()));
        command.getSubcommands().values().forEach(subcommand -> addFlags(subcommand, present));
    }
}
