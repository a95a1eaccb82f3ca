package io.undercount.connectors.internal.read;

import io.undercount.avro.DailyReport;
import io.undercount.avro.HcwCase;
import io.undercount.avro.Span;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Healthcare workers' cases, each with a province, a city and a county. */
final class Workers implements Shape {
    /** A case must lie in a leaf: a region with cases of its own is no longer the sum of its children. */
    private static final String UNKNOWN = "unknown";

    private final Counts counts;
    private final Set<List<String>> linked = new HashSet<>();

    Workers(Counts counts) {
        this.counts = counts;
    }

    @Override
    public void read(Row row, Consumer<Report> out) {
        HcwCase worker = counts.workerCase(row);
        String province = counts.name(row, "province");
        String city = row.text("city").isEmpty() ? UNKNOWN + ", " + province : row.text("city");
        if (province.isEmpty() && row.text("city").isEmpty() && !worker.getWithdrawn()) {
            throw new BadReportException("province and city are empty");
        }
        worker.setRegion((row.text("county").isEmpty() ? UNKNOWN : row.text("county")) + ", " + city);
        worker.setParent(city);
        out.accept(new Report(Catalogue.HCW_CASES, worker));
        LocalDate day = worker.getDate();
        if (day != null && !province.isEmpty() && !province.equals(city) && linked.add(List.of(city, province))) {
            // A report without counts only names the parent. It is dated so early that any real count outranks it.
            Instant early = day.atStartOfDay(ZoneOffset.UTC).toInstant();
            out.accept(new Report(
                    Catalogue.HCW,
                    new DailyReport(
                            city, day, null, null, null, 1, Span.days, worker.getDateBasis(), province, early)));
        }
    }
}
