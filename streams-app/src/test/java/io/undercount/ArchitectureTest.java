package io.undercount;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            // What Micronaut generates.
            .withImportOption(location -> !location.contains("/$"))
            .importPackages("io.undercount");

    /** What each package may use beside itself and Java. A name without a dot is one of ours. */
    private static final Map<String, String> ALLOWED = Stream.of("""
        avro: schemas org.apache.avro jakarta.annotation
        schemas: avro org.apache.avro org.apache.kafka.common com.fasterxml
        connectors: schemas avro org.apache org.dhatim org.mozilla jakarta.mail org.eclipse.angus org.slf4j com.fasterxml
        settings: org.apache.commons com.fasterxml
        text: avro org.apache.avro org.apache.commons com.fasterxml
        epi: text org.apache.commons
        analysis: epi text settings schemas avro org.apache.avro org.apache.commons
        topology: analysis text settings connectors schemas avro org.apache org.rocksdb org.slf4j io.micrometer
        geography: settings connectors com.fasterxml
        output: analysis text settings schemas avro org.apache org.dhatim com.fasterxml
        situation: analysis epi geography output text connectors settings schemas avro org.apache
        bulletin: situation analysis geography output text settings connectors schemas avro org.apache.commons
        demo: analysis epi schemas avro org.apache.avro org.apache.commons
        api: bulletin situation topology analysis geography output text settings connectors schemas avro \
            org.apache org.rocksdb org.slf4j org.reactivestreams reactor. jakarta.inject io.micronaut io.micrometer com.fasterxml com.nimbusds
        relay: api bulletin topology settings connectors schemas avro org.apache org.slf4j io.micrometer
        embedded: api topology analysis output schemas kafka.server scala. org.apache io.micronaut com.fasterxml
        cli: api relay embedded demo bulletin situation topology analysis epi geography output text settings connectors schemas avro \
            picocli. org.apache org.slf4j ch.qos io.micrometer com.fasterxml
        """.split("\n"))
            .map(line -> line.split(": "))
            .collect(Collectors.toMap(line -> line[0], line -> line[1]));

    static Stream<String> packages() {
        return PRODUCT.getPackage("io.undercount").getSubpackages().stream().map(JavaPackage::getRelativeName);
    }

    @ParameterizedTest
    @MethodSource("packages")
    void usesOnlyWhatItMay(String part) {
        assertThat(ALLOWED).containsKey(part);
        String[] packages = Stream.of((part + " java. javax. org.jspecify " + ALLOWED.get(part)).split(" +"))
                .map(name -> (name.contains(".") ? name.replaceAll("\\.$", "") : "io.undercount." + name) + "..")
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("io.undercount." + part + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(packages)
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "engine, series|hierarchy|totals|outlook|methods",
        "totals, series|hierarchy|outlook|methods",
        "outlook, series|hierarchy|totals|methods",
        "series, hierarchy|methods",
        "hierarchy, methods"
    })
    void keepsTheLayersOfTheAnalysis(String layer, String above) {
        noClasses()
                .that()
                .resideInAPackage("..analysis.internal." + layer)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..analysis.internal.(" + above + ")..")
                .check(PRODUCT);
    }

    @Test
    void letsNoMethodUseAnother() {
        slices().matching("..analysis.internal.methods.(*)..")
                .should()
                .notDependOnEachOther()
                .check(PRODUCT);
    }

    @Test
    void leavesTheDeprecatedFacadesToOtherPrograms() {
        noClasses()
                .that()
                .resideInAPackage("..internal..")
                .and()
                .areNotAnnotatedWith(Deprecated.class)
                .should()
                .dependOnClassesThat(resideInAPackage("io.undercount..").and(annotatedWith(Deprecated.class)))
                .check(PRODUCT);
    }

    @Test
    void hasNoCycleBetweenTheStagesOfTheTopologyOrOfTheCommandLine() {
        slices().matching("io.undercount.(*).internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void leavesKafkasStoresToTheClassesThatOwnTheirLayouts() {
        noClasses()
                .that()
                .resideInAPackage("..topology.internal..")
                .and()
                .resideOutsideOfPackage("..internal.store")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka.streams.state..")
                .check(PRODUCT);
    }

    @Test
    void hasNoCycleBetweenItsParts() {
        slices().matching("io.undercount.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }
}
