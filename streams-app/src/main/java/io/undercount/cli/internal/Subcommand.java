package io.undercount.cli.internal;

import io.undercount.analysis.Analysis;
import io.undercount.cli.AllSettings;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.output.internal.TerminalTable;
import io.undercount.settings.SettingSources;
import io.undercount.settings.Settings;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What all commands have: settings, an output format, and the two streams. */
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec spec;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            order = 90,
            description =
                    "table (the default), csv or json; for analyze and query also xlsx, and for forecasts hubverse.")
    public Format format = Format.TABLE;

    @Option(names = "--config", paramLabel = "FILE", order = 91, description = "Settings, as properties or YAML.")
    private @Nullable Path config;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = 92,
            description = "A setting; see 'undercount settings'.")
    private Map<String, String> given = new LinkedHashMap<>();

    /** Later sources win: the file, the environment, {@code --set}, and last the command's own flags. */
    public Settings settings(Map<String, String> flags) {
        if ((format == Format.XLSX || format == Format.HUBVERSE) && !printsWorkbooks()) {
            throw badCall("--format " + format.name().toLowerCase(Locale.ROOT)
                    + " is for analyze, and for query without --follow");
        }
        if (format == Format.XLSX && TerminalTable.ofStandardOutput().isPresent()) {
            throw badCall("a workbook is no text; send it to a file, as in --format xlsx > rows.xlsx");
        }
        Map<String, String> values = new HashMap<>();
        if (config != null) {
            values.putAll(SettingSources.fromFile(config));
        }
        values.putAll(SettingSources.fromEnvironment(System.getenv(), AllSettings.LIST, this::tell));
        values.putAll(given);
        values.putAll(flags);
        return new Settings(AllSettings.LIST, values);
    }

    protected boolean printsWorkbooks() {
        return false;
    }

    /** For the commands that leave the analysis to a service. */
    public Settings clientSettings(Map<String, String> flags) {
        Settings settings = settings(flags);
        for (String key : given.keySet()) {
            if (Analysis.SETTINGS.stream().anyMatch(setting -> key.startsWith(setting.key()))) {
                tell(key + " has no effect here: give it to 'undercount serve'");
            }
        }
        return settings;
    }

    /** Adds a flag's value to {@code flags}, if it was given. */
    public static void flag(Map<String, String> flags, String key, @Nullable Object value) {
        if (value != null) {
            flags.put(key, value.toString());
        }
    }

    public PrintWriter out() {
        return spec.commandLine().getOut();
    }

    /** Writes a file that the user asked for. */
    public static void write(Path file, String text) {
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new ServiceException("cannot write " + file + ": its folder is missing, full or not writable");
        }
    }

    /** Says something on standard error. */
    public void tell(String message) {
        spec.commandLine().getErr().println(Rows.printable(message));
    }

    public ParameterException badCall(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
