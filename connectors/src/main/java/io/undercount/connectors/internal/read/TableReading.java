package io.undercount.connectors.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.avro.Rejected;
import io.undercount.connectors.Limits;
import io.undercount.connectors.internal.Blanks;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.RowOutcomes;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Choices;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** One pass over a table's rows. It may show that the plan needs an amendment. */
final class TableReading implements AutoCloseable {
    private static final int MAX_REJECT_CHARS = 20_000;

    private final Plan plan;
    private final Instant now;
    private final RowOutcomes out;
    private final Shape shape;
    private final CumulativeCountDetector trend;
    private final MemoryBudget.Lease memory;
    private final @Nullable Sums sums;
    private long rows;
    private long accepted;
    private long rejected;

    TableReading(Plan plan, Instant now, RowOutcomes out) {
        this.plan = plan;
        this.now = now;
        this.out = out;
        shape = Shape.of(plan, now);
        trend = new CumulativeCountDetector(plan);
        memory = MemoryBudget.SHARED.lease(plan.file());
        sums = Sums.areNeeded(plan) ? new Sums(plan, memory) : null;
    }

    /** Takes the rows that {@code scan} visits. */
    void take(Consumer<Table.Visitor> scan) {
        plan.conventions().takeFractions();
        scan.accept(this::take);
    }

    /** Whether any period of a series has come twice. */
    boolean hasRepeats() {
        return sums == null ? out.hasRepeats() : sums.collisions().example().isPresent();
    }

    /** After the last row. Empty if the plan has held, and the outcomes are then complete. It throws if the user must be asked. */
    Optional<Amendment> finish() {
        long fractions = plan.conventions().takeFractions();
        if (fractions >= 3 && fractions > accepted) {
            throw plan.question(
                    0,
                    new Remark(
                            "most of its counts have decimals, as rates do",
                            "if they are rates, name a population with --column population=COLUMN, and give --per 100000 or the like",
                            List.of()));
        }
        shape.finish(report -> out.report(report, 0));
        Optional<Amendment> amendment = shape.judgePeriods()
                .or(() -> StrataSearch.explain(plan, sums == null ? out.collisions() : sums.collisions()))
                .or(() -> {
                    if (sums != null) {
                        finish(sums);
                    }
                    return trend.judge(out::note);
                })
                .or(this::aggregates);
        if (amendment.isEmpty()) {
            plan.notes().forEach(out::note);
            (accepted > 0 ? shape.judgeCounts() : List.<Remark>of()).forEach(out::note);
            out.finish(shape::completed);
        }
        return amendment;
    }

    private Optional<Amendment> aggregates() {
        Map<String, String> keep = plan.layout().aggregates();
        boolean open = keep.entrySet().stream()
                .anyMatch(option -> !plan.isGiven(option.getKey())
                        && !plan.options().get(option.getKey()).equals(Optional.of(option.getValue())));
        return Optional.of(new Amendment(keep, null)).filter(same -> open && rows > 0 && accepted + rejected == 0);
    }

    private boolean take(long line, List<String> cells) {
        Row whole = new Row(plan, line, cells);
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
            throw Limits.passed(plan.file(), "its length", Limits.ROWS, "rows");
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
            if (plan.layout().isGeneric()
                    && row.cellAcross().filter(Blanks::isUnknown).isPresent()) {
                out.skipped("empty cells of no such period");
            } else {
                reject(row, e.reason());
            }
        }
    }

    private void hold(Report report, Row row) {
        if (plan.choices().totalIsTests()) {
            ReportCounts.keepWithinTotal(report);
        }
        ReportRules.check(report.value(), now);
        if (sums != null) {
            trend.addRow(report, row);
            sums.add(report, row);
        } else {
            trend.add(report);
            out.report(report, row.line());
        }
    }

    private void finish(Sums all) {
        List<Sums.Whole> wholes = all.finish();
        Map<String, List<Report>> series = new LinkedHashMap<>();
        Consumer<String> notes = note -> out.note(Remark.of(note));
        for (Sums.Whole whole : all.sumsDays() && !plan.isLineList()
                ? PartWeeks.without(wholes, notes)
                : PartWeeks.withoutShort(
                        plan.choices().cumulative() ? PartWeeks.withoutLast(wholes, notes) : wholes, notes)) {
            series.computeIfAbsent(whole.report.series() + whole.report.reportedAt(), none -> new ArrayList<>())
                    .add(whole.report);
        }
        boolean running = plan.feed() == Feed.SARI && plan.choices().cumulative();
        List<String> fields = Stream.concat(Stream.of("total", "confirmed", "tested"), plan.pathogenFields().stream())
                .toList();
        (running ? WeeklyDifferences.ofAll(series.values(), fields, notes) : series.values())
                .forEach(reports -> reports.forEach(this::release));
        if (plan.isLineList()
                || (plan.choices().gaps() == Choices.GapRule.ZERO
                        && !plan.choices().cumulative())) {
            Gaps.fill(series.values(), this::release);
        }
    }

    private void release(Report report) {
        try {
            if (plan.choices().totalIsTests()) {
                ReportCounts.keepWithinTotal(report);
            }
            ReportRules.check(report.value(), now);
            trend.add(report);
            out.report(report, 0);
        } catch (BadReportException e) {
            out.rejected(Rejected.newBuilder()
                    .setPlace(plan.file() + ": " + report.describe())
                    .setReason("once its rows are put together, " + e.reason())
                    .build());
        }
    }

    private void reject(Row row, String reason) {
        rejected++;
        Rejected.Builder reject =
                Rejected.newBuilder().setPlace(plan.file() + ":" + row.place()).setReason(reason);
        if (!plan.isPrivate()) {
            String text = row.cellAcross()
                    .orElseGet(() -> CSVFormat.DEFAULT.format(row.cells().toArray()));
            reject.setTruncated(text.length() > MAX_REJECT_CHARS);
            reject.setValue(ByteBuffer.wrap(
                    text.substring(0, Math.min(text.length(), MAX_REJECT_CHARS)).getBytes(UTF_8)));
        }
        out.rejected(reject.build());
    }

    @Override
    public void close() {
        memory.close();
    }
}
