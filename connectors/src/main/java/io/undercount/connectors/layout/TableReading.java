package io.undercount.connectors.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.avro.Rejected;
import io.undercount.connectors.Limits;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.RowOutcomes;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** One pass over a table's rows. What it finds out about the table may make it start again. */
final class TableReading implements AutoCloseable {
    private static final int MOST_PASSES = 10;
    private static final int MOST_REJECT_CHARS = 20_000;

    /** A large table by strata shows itself in its first rows, long before it would pass a limit. */
    private static final int ROWS_TO_FIRST_LOOK = 100_000;

    private static final String LOOKED = "looked-early";
    private static final Pattern FRACTION = Pattern.compile("\\w+ is '\\d*[.,]\\d+(e0)?', not a whole number");

    private final Binding binding;
    private final Instant now;
    private final RowOutcomes out;
    private final Shape shape;
    private final Trend trend;
    private final MemoryBudget.Lease memory;
    private final @Nullable Sums sums;
    private long rows;
    private long accepted;
    private long fractions;

    private TableReading(Binding binding, Instant now, RowOutcomes out) {
        this.binding = binding;
        this.now = now;
        this.out = out;
        shape = binding.shape(now);
        trend = new Trend(binding);
        memory = MemoryBudget.SHARED.lease(binding.file());
        sums = Sums.areNeeded(binding) ? new Sums(binding, memory) : null;
    }

    static <T extends RowOutcomes> T read(Binding first, Instant now, BiFunction<Binding, Boolean, T> outcomes)
            throws IOException {
        Binding binding = first;
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            T out = outcomes.apply(binding, Sums.areNeeded(binding));
            try (TableReading reading = new TableReading(binding, now, out)) {
                reading.read();
                return out;
            } catch (Reread again) {
                out.close();
                binding = binding.with(
                                again.options,
                                Stream.of(again.getMessage())
                                        .filter(note -> !note.isEmpty())
                                        .toList())
                        .checked();
            } catch (IOException | RuntimeException e) {
                out.close();
                throw e;
            }
        }
        throw binding.refusal(
                "its rows differ in too many ways; choose some with --keep, or say what holds with --duplicates");
    }

    private void read() throws IOException {
        binding.scan(this::take);
        if (fractions >= 3 && fractions > accepted) {
            throw binding.question(
                    0,
                    new Question.Doubt(
                            "most of its counts have decimals, as rates do; if they are rates, name a population with --column population=COLUMN, and give --per 100000 or the like",
                            List.of()));
        }
        shape.finish(report -> out.report(report, 0));
        StrataSearch.explain(binding, sums == null ? out.collisions() : sums.collisions());
        if (sums != null) {
            finish(sums);
        }
        trend.judge().ifPresent(out::note);
        binding.inferences().forEach(out::note);
        out.finish(shape::completed);
    }

    private boolean take(long line, List<String> cells) {
        Row whole = new Row(binding, line, cells);
        Optional<String> passedOver = whole.whyNoData();
        if (passedOver.isPresent()) {
            out.skipped(passedOver.get());
            return true;
        }
        try {
            whole.checkWidth();
            shape.split(whole).forEach(this::take);
        } catch (BadReportException e) {
            reject(whole, e.reason());
        }
        return true;
    }

    private void take(Row row) {
        if (++rows > Limits.ROWS) {
            throw Limits.passed(binding.file(), "its length", Limits.ROWS, "rows");
        }
        if (rows == ROWS_TO_FIRST_LOOK
                && sums == null
                && binding.layout().isGeneric()
                && binding.options().get(LOOKED).isEmpty()
                && out.hasRepeats()) {
            StrataSearch.explain(binding, out.collisions());
            throw new Reread(Map.of(LOOKED, "yes"), "");
        }
        try {
            Optional<String> unwanted = row.whyNotKept().or(() -> shape.whySkipped(row));
            if (unwanted.isPresent()) {
                out.skipped(unwanted.get());
            } else {
                shape.read(row, report -> hold(report, row));
                accepted++;
                out.accepted();
            }
        } catch (BadReportException e) {
            // A wide table has cells for weeks that are still to come, or that a year lacks.
            if (binding.layout().isGeneric()
                    && row.cellAcross().filter(Blanks::isUnknown).isPresent()) {
                out.skipped("empty cells of no such period");
            } else {
                reject(row, e.reason());
            }
        }
    }

    private void hold(Report report, Row row) {
        if (binding.options().get("total-is").isPresent()) {
            ReportCounts.keepWithinTotal(report);
        }
        ReportRules.check(report.value(), now);
        if (sums != null) {
            sums.add(report, row);
        } else {
            trend.add(report);
            out.report(report, row.line());
        }
    }

    private void finish(Sums all) {
        List<Sums.Whole> wholes = all.finish();
        Map<String, List<Report>> series = new LinkedHashMap<>();
        for (Sums.Whole whole :
                all.sumsDays() && !binding.isLineList() ? PartWeeks.without(wholes, out::note) : wholes) {
            series.computeIfAbsent(whole.report.series() + whole.report.reportedAt(), none -> new ArrayList<>())
                    .add(whole.report);
        }
        boolean running = binding.feed() == Feed.SARI
                && binding.options().get("value.span").equals(Optional.of("cumulative"));
        List<String> fields = Stream.concat(
                        Stream.of("total", "confirmed", "tested"), binding.pathogenFields().stream())
                .toList();
        (running ? WeeklyDifferences.ofAll(series.values(), fields, out::note) : series.values())
                .forEach(reports -> reports.forEach(this::release));
        if (binding.isLineList()) {
            Gaps.fill(series.values(), this::release);
        }
    }

    private void release(Report report) {
        try {
            if (binding.options().get("total-is").isPresent()) {
                ReportCounts.keepWithinTotal(report);
            }
            ReportRules.check(report.value(), now);
            trend.add(report);
            out.report(report, 0);
        } catch (BadReportException e) {
            out.rejected(Rejected.newBuilder()
                    .setPlace(binding.file() + ": " + report.describe())
                    .setReason("once its rows are put together, " + e.reason())
                    .build());
        }
    }

    private void reject(Row row, String reason) {
        fractions += FRACTION.matcher(reason).matches() ? 1 : 0;
        Rejected.Builder rejected = Rejected.newBuilder()
                .setPlace(binding.file() + ":" + row.place())
                .setReason(reason);
        if (!binding.isPrivate()) {
            String text = row.cellAcross()
                    .orElseGet(() -> CSVFormat.DEFAULT.format(row.cells().toArray()));
            rejected.setTruncated(text.length() > MOST_REJECT_CHARS);
            rejected.setValue(ByteBuffer.wrap(text.substring(0, Math.min(text.length(), MOST_REJECT_CHARS))
                    .getBytes(UTF_8)));
        }
        out.rejected(rejected.build());
    }

    @Override
    public void close() {
        memory.close();
    }
}
