package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.cli.internal.Subcommand;
import io.undercount.cli.internal.input.Inputs;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Reads files as {@code analyze} does, but once for all kinds of rows, since reading is most of its time. */
@Command(name = "analyze")
final class AnalyzeOnce extends Subcommand {
    @Mixin
    private Inputs inputs = new Inputs();

    private BatchAnalysis batch;

    static BatchAnalysis of(Object... arguments) {
        AnalyzeOnce command = new AnalyzeOnce();
        StringWriter err = new StringWriter();
        int code = new CommandLine(command)
                .setErr(new PrintWriter(err))
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        assertThat(code).as(err.toString()).isZero();
        return command.batch;
    }

    @Override
    public Integer call() {
        Analysis analysis = new Analysis(settings(Map.of()));
        batch = new BatchAnalysis(analysis, LocalDate.now(ZoneOffset.UTC));
        return inputs.readInto(batch::add, row -> {}, analysis.methods().knownRegions(), this);
    }
}
