package io.undercount.cli.internal.command;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.bulletin.internal.Bulletins;
import io.undercount.bulletin.internal.Edition;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.cli.internal.input.AsOf;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.geography.internal.Geography;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Report;
import io.undercount.settings.Settings;
import java.time.LocalDate;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code undercount bulletin}. */
@Command(
        name = "bulletin",
        description = "Prints the week's bulletin as one HTML file, from files or else from the service.")
public final class BulletinCommand extends ClientCommand {
    @Option(
            names = "--week",
            paramLabel = "WEEK",
            description = "Such as 2025-W07. Later weeks are left out. By default, the latest.")
    private String week = "";

    @Option(
            names = {"--language", "--lang"},
            paramLabel = "LANGUAGE",
            description = "en, pt or es; see the setting bulletin.language.")
    private String language = "";

    @Option(
            names = "--measure",
            paramLabel = "MEASURE",
            description = "cases or deaths. By default, the one that most regions report.")
    private String measure = "";

    @Option(names = "--pathogen", paramLabel = "NAME", description = "Such as influenza. By default, all causes.")
    private String pathogen = "";

    @Option(names = "--age-group", paramLabel = "GROUP", description = "Such as 0-4. By default, all ages.")
    private String ageGroup = "";

    @Option(
            names = "--as-of",
            paramLabel = "DATE",
            description = "Use only what had been reported by the end of this day.")
    private @Nullable LocalDate asOf;

    @Mixin
    private Inputs inputs = new Inputs();

    @Override
    public Integer call() {
        if (inputs.isEmpty()) {
            return fromService(clientSettings());
        }
        if (namesServer()) {
            throw badCall("give either inputs or --server");
        }
        Settings settings = settings(Map.of());
        Edition edition = Edition.of(week, language, measure, settings).narrowedTo(ageGroup, pathogen);
        Analysis analysis = new Analysis(settings);
        Bulletins bulletins = new Bulletins(analysis, new Geography(settings), settings);
        HeldReports held = new HeldReports();
        Consumer<Report> reports = asOf == null ? held::add : new AsOf(asOf, held::add, this::tell);
        int code = inputs.readInto(reports, row -> {}, analysis.methods().knownRegions(), this);
        out().print(bulletins.html(held, edition, asOf));
        return code;
    }

    private int fromService(Settings settings) {
        out().print(new ServiceClient(new Connection(settings))
                .bulletin(Stream.of(
                                Map.entry("week", week),
                                Map.entry("pathogen", pathogen),
                                Map.entry("age_group", ageGroup),
                                Map.entry("language", language.isEmpty() ? settings.text(Edition.LANGUAGE) : language),
                                Map.entry("measure", measure),
                                Map.entry("hide_below", settings.text(SmallCounts.HIDE_BELOW)),
                                Map.entry("as_of", Objects.toString(asOf, "")))
                        .filter(parameter -> !parameter.getValue().isEmpty())
                        .toList()));
        return ExitCodes.DONE;
    }
}
