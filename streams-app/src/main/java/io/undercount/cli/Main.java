package io.undercount.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.analysis.ledger.UnknownFormatException;
import io.undercount.analysis.sari.WeekRange;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.KindNames;
import io.undercount.cli.internal.Remedies;
import io.undercount.cli.internal.command.AckCommand;
import io.undercount.cli.internal.command.AnalyzeCommand;
import io.undercount.cli.internal.command.BacktestCommand;
import io.undercount.cli.internal.command.BulletinCommand;
import io.undercount.cli.internal.command.DemoCommand;
import io.undercount.cli.internal.command.EraseCommand;
import io.undercount.cli.internal.command.ExplainCommand;
import io.undercount.cli.internal.command.ExportCommand;
import io.undercount.cli.internal.command.HistoryCommand;
import io.undercount.cli.internal.command.InspectCommand;
import io.undercount.cli.internal.command.LoadCommand;
import io.undercount.cli.internal.command.LoginCommand;
import io.undercount.cli.internal.command.ModelCommand;
import io.undercount.cli.internal.command.MuteCommand;
import io.undercount.cli.internal.command.QueryCommand;
import io.undercount.cli.internal.command.ServeCommand;
import io.undercount.cli.internal.command.SettingsCommand;
import io.undercount.cli.internal.command.SimulateCommand;
import io.undercount.cli.internal.command.TopicsCommand;
import io.undercount.cli.internal.command.UndoCommand;
import io.undercount.cli.internal.command.VerifyCommand;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.Question;
import io.undercount.output.Rows;
import io.undercount.output.internal.Provenance;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import io.undercount.text.internal.Language;
import io.undercount.topology.ServiceException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code undercount} command, and the options that all its subcommands share. */
@Command(
        name = "undercount",
        description = "Estimates how far an epidemic's official counts fall short, as the data arrive.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true,
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            InspectCommand.class,
            LoadCommand.class,
            UndoCommand.class,
            EraseCommand.class,
            QueryCommand.class,
            ExplainCommand.class,
            HistoryCommand.class,
            AckCommand.class,
            MuteCommand.class,
            BulletinCommand.class,
            ExportCommand.class,
            VerifyCommand.class,
            LoginCommand.class,
            AnalyzeCommand.class,
            ModelCommand.class,
            BacktestCommand.class,
            SimulateCommand.class,
            TopicsCommand.class,
            SettingsCommand.class
        },
        exitCodeListHeading = "Exit codes:%n",
        exitCodeList = {"0:done", "1:failed", "2:bad call or unreadable input", "3:done, but some rows were rejected"})
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
        int code = ExitCodes.FAILED;
        try {
            code = run(out, new PrintWriter(System.err, true, UTF_8), args);
        } catch (Error e) {
            LoggerFactory.getLogger(Main.class).error("Cannot go on", e);
        }
        // Kafka's and Netty's threads would keep the process alive.
        System.exit(code);
    }

    /** Returns the exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        int code = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(ResultKind.class, Main::kind)
                .registerConverter(WeekRange.class, text -> parsed(() -> WeekRange.parse(text)))
                .registerConverter(Language.class, text -> parsed(() -> Language.of(text)))
                .registerConverter(LocalDate.class, text -> parsed(() -> LocalDate.parse(text)))
                .setParameterExceptionHandler(Main::badCall)
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, List.of(args), err))
                .execute(args);
        out.flush();
        return code;
    }

    /** Words a failure without the name of its exception. */
    private static <T> T parsed(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (DateTimeParseException e) {
            throw new CommandLine.TypeConversionException(
                    "'" + e.getParsedString() + "' is not a date such as 2020-05-28");
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }

    private static ResultKind<?> kind(String name) {
        return Catalogue.kind(name)
                .orElseThrow(() -> new CommandLine.TypeConversionException(
                        "there is no kind " + name + "; there are " + String.join(", ", new KindNames())));
    }

    private static int badCall(ParameterException mistake, String[] args) {
        CommandLine command = mistake.getCommandLine();
        command.getErr().println("undercount: " + mistake.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
        if (args.length == 0) {
            command.usage(command.getErr());
        } else {
            command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCodes.BAD_CALL;
    }

    private static int failed(Exception failure, List<String> args, PrintWriter err) {
        boolean badCall = failure instanceof BadSettingException || failure instanceof UnreadableInputException;
        if (badCall
                || failure instanceof UncheckedIOException
                || failure instanceof ServiceException
                || failure instanceof MemoryBudget.BusyException
                || failure instanceof UnknownFormatException) {
            err.println("undercount: " + Rows.printable(String.valueOf(failure.getMessage())));
        } else {
            failure.printStackTrace(err);
        }
        if (failure instanceof Question question) {
            Remedies.of(question, args).forEach(line -> err.println(Rows.printable(line)));
        }
        return badCall ? ExitCodes.BAD_CALL : ExitCodes.FAILED;
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"undercount " + Provenance.VERSION};
        }
    }
}
