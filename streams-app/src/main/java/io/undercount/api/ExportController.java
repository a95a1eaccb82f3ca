package io.undercount.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.server.types.files.StreamedFile;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.micronaut.security.annotation.Secured;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.api.access.Roles;
import io.undercount.api.internal.loads.TemporaryFile;
import io.undercount.api.internal.situation.PastResults;
import io.undercount.api.view.ResultView;
import io.undercount.output.Rows;
import io.undercount.output.internal.Provenance;
import io.undercount.output.internal.ReportsFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.time.LocalDate;

/** What an export needs beside the tables. The reports hold all workers' pseudonyms, so it is for those who manage. */
@Controller("/api/v1/export")
@Secured(Roles.MANAGE)
@ExecuteOn(TaskExecutors.BLOCKING)
final class ExportController {
    private final ResultView view;
    private final PastResults past;
    private final Analysis analysis;

    ExportController(ResultView view, PastResults past, Analysis analysis) {
        this.view = view;
        this.past = past;
        this.analysis = analysis;
    }

    private Reports reportsOf(HttpRequest<?> request) {
        LocalDate asOf = Parameters.of(request, "as_of").date("as_of");
        Problem.unlessWhole(view);
        return past.reportsOn(asOf);
    }

    @Get("/provenance")
    ObjectNode provenance(HttpRequest<?> request) {
        return Rows.JSON.valueToTree(Provenance.of(analysis, reportsOf(request)));
    }

    /** It is written whole before it is sent, so that a failure cannot pass for its end. */
    @Get(value = "/reports", produces = MediaType.ALL)
    StreamedFile reports(HttpRequest<?> request) throws IOException {
        Reports reports = reportsOf(request);
        TemporaryFile file = new TemporaryFile();
        try (OutputStream out = file.output()) {
            ReportsFile.write(reports, new OutputStreamWriter(out, UTF_8));
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
        return new StreamedFile(
                file.readOnce(), new MediaType("text/csv; charset=utf-8"), System.currentTimeMillis(), file.length());
    }
}
