package io.undercount.connectors.internal.read;

import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.avro.HcwCase;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.avro.Signal;
import io.undercount.avro.SignalReport;
import io.undercount.avro.Span;
import io.undercount.avro.TravelReport;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Choices;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Rates;
import io.undercount.connectors.internal.plan.RegionNames;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.internal.profile.CoverageNames;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import io.undercount.schemas.internal.Sentinels;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A report in each row. */
final class Counts implements Shape {
    private final Plan plan;
    private final DateBasis basis;
    private final boolean gapsInNextCount;
    private final boolean byMeasure;
    private final RegionNames regions;
    private final Periods periods;

    /** The counts that have any cell in the table, for each measure if those have columns or indicators of their own. */
    private final Map<String, Set<String>> stated = new HashMap<>();

    private long suppressed;
    private String firstSuppressed = "";

    Counts(Plan plan) {
        this.plan = plan;
        basis = plan.choices().basis();
        gapsInNextCount = plan.choices().gaps() == Choices.GapRule.NEXT;
        byMeasure = plan.has("indicator") || plan.has("deaths") || plan.has("deaths_confirmed");
        regions = new RegionNames(plan);
        periods = new Periods(plan);
    }

    @Override
    public Optional<String> whySkipped(Row row) {
        return plan.has("case_id") ? Optional.empty() : periods.whySkipped(row);
    }

    @Override
    public void read(Row row, Consumer<Report> out) {
        out.accept(
                switch (plan.feed()) {
                    case SARI -> new Report(Catalogue.SARI, week(row));
                    case CASES -> new Report(Catalogue.CASES, day(row));
                    case HCW ->
                        plan.has("case_id")
                                ? new Report(Catalogue.HCW_CASES, workerCase(row))
                                : new Report(Catalogue.HCW, day(row));
                    case TRAVEL -> new Report(Catalogue.TRAVEL, travel(row));
                    case SIGNALS -> new Report(Catalogue.SIGNALS, signal(row));
                });
    }

    private SariReport week(Row row) {
        RegionNames.Place place = regions.of(row);
        Periods.Week week = periods.week(row);
        Measure measure = row.choice("measure", Measure.class);
        Set<String> fields = statedOf(measure);
        String ages = row.text("age_group");
        return new SariReport(
                place.region(),
                week.year(),
                week.number(),
                measure,
                count(row, "total", fields),
                count(row, "confirmed", fields),
                week.calendar().toAvro(),
                parent(place, fields),
                row.instant("reported_at"),
                ages.isEmpty() ? null : ages,
                population(row, fields),
                count(row, "tested", fields),
                byPathogen(row, "confirmed_", fields),
                byPathogen(row, "tested_", fields),
                listed(row),
                coverage(row, fields),
                sites(row, CoverageNames.SITES, fields),
                sites(row, CoverageNames.SITES_EXPECTED, fields));
    }

    private Set<String> statedOf(@Nullable Measure measure) {
        return stated.computeIfAbsent(byMeasure ? String.valueOf(measure) : "", none -> new HashSet<>());
    }

    private static @Nullable String parent(RegionNames.Place place, Set<String> fields) {
        if (place.parent() != null) {
            fields.add("parent");
        }
        return place.parent();
    }

    private @Nullable Long population(Row row, Set<String> fields) {
        Long people = plan.populations().in(row);
        if (people != null) {
            fields.add("population");
        }
        return people == null || Sentinels.is(people, false) ? null : people;
    }

    private @Nullable Double coverage(Row row, Set<String> fields) {
        Double share = plan.coverage().share(row);
        if (share != null) {
            fields.add(CoverageNames.COVERAGE);
        }
        return share;
    }

    private static @Nullable Long sites(Row row, String field, Set<String> fields) {
        Long sites = row.rounded(field);
        if (sites != null) {
            fields.add(field);
        }
        return sites == null || Sentinels.is(sites, false) ? null : sites;
    }

    private @Nullable Long count(Row row, String field, Set<String> fields) {
        if (!row.gives(field) || row.isUnknown(field)) {
            return null;
        }
        fields.add(field);
        Rates rates = plan.rates();
        Long count = rates != null && rates.covers(field)
                ? rates.count(row, field, plan.populations().in(row))
                : row.count(field);
        boolean running = row.text("span").equals(Span.cumulative.name());
        if (count != null && !(Sentinels.is(count, plan.feed() != Feed.SARI && !running) && (count < 0 || !running))) {
            return count;
        }
        firstSuppressed = suppressed++ == 0 ? row.text(field) : firstSuppressed;
        return null;
    }

    /** What a row of our own says that it speaks of. */
    private static @Nullable List<String> listed(Row row) {
        return row.isUnknown("stated")
                ? null
                : Stream.of(row.text("stated").split("\\W+", -1))
                        .filter(field -> !field.isEmpty())
                        .toList();
    }

    private Map<String, Long> byPathogen(Row row, String prefix, Set<String> fields) {
        Map<String, Long> counts = new TreeMap<>();
        for (String field : plan.pathogenFields()) {
            Long count = field.startsWith(prefix) ? count(row, field, fields) : null;
            if (count != null) {
                counts.put(field.substring(prefix.length()), count);
            }
        }
        return counts;
    }

    private DailyReport day(Row row) {
        RegionNames.Place place = regions.of(row);
        Set<String> fields = statedOf(null);
        boolean statesDays = !row.isUnknown("days");
        return new DailyReport(
                place.region(),
                periods.day(row),
                count(row, "new_cases", fields),
                count(row, "new_deaths", fields),
                count(row, "new_recovered", fields),
                statesDays ? row.integer("days") : periods.days(),
                row.choice("span", gapsInNextCount && !statesDays ? Span.since_previous : Span.days),
                row.choice("date_basis", basis),
                parent(place, fields),
                row.instant("reported_at"),
                listed(row),
                coverage(row, fields),
                sites(row, CoverageNames.SITES, fields),
                sites(row, CoverageNames.SITES_EXPECTED, fields),
                population(row, fields));
    }

    @Override
    public Optional<Amendment> judgePeriods() {
        return periods.judge();
    }

    /** Only our own layouts can withdraw counts by having none. */
    @Override
    public List<Remark> judgeCounts() {
        if (plan.layout().isInferred()
                && !stated.isEmpty()
                && stated.values().stream().flatMap(Set::stream).allMatch(Set.of("parent", "population")::contains)) {
            throw plan.refusal("no count was read from it, since those cells are all empty (" + plan.describe() + ")");
        }
        return suppressed == 0
                ? List.of()
                : List.of(Remark.of(String.format(
                        Locale.ROOT,
                        "%,d suppressed or stand-in values, such as %s, are taken as not known",
                        suppressed,
                        Text.quoted(firstSuppressed))));
    }

    /** A table without any count withdraws those of its periods, and so speaks of all. */
    @Override
    public Report completed(Report report) {
        Schema.Field field = report.value().getSchema().getField("stated");
        if (field != null && report.value().get(field.pos()) == null) {
            Set<String> fields = statedOf(report.value() instanceof SariReport weekly ? weekly.getMeasure() : null);
            if (fields.size() > (fields.contains("parent") ? 1 : 0)) {
                report.value().put(field.pos(), fields.stream().sorted().toList());
            }
        }
        return report;
    }

    HcwCase workerCase(Row row) {
        RegionNames.Place place = regions.of(row);
        return new HcwCase(
                row.text("case_id"),
                place.region(),
                row.isUnknown("date") ? null : row.date("date"),
                row.flag("withdrawn"),
                row.choice("date_basis", basis),
                place.parent(),
                row.instant("reported_at"));
    }

    private TravelReport travel(Row row) {
        return new TravelReport(
                name(row, "origin"),
                name(row, "destination"),
                row.date("date"),
                row.real("index"),
                row.instant("reported_at"));
    }

    private SignalReport signal(Row row) {
        return new SignalReport(
                name(row, "region"),
                row.date("date"),
                row.choice("signal", Signal.class),
                measured(row, "value"),
                measured(row, "low"),
                measured(row, "high"),
                plan.populations().in(row),
                row.isUnknown("pathogen") ? null : row.text("pathogen"),
                row.instant("reported_at"));
    }

    private static @Nullable Double measured(Row row, String field) {
        String text = row.text(field);
        if (!text.endsWith("%")) {
            return row.real(field);
        }
        if (row.choice("signal", Signal.class) == Signal.wastewater) {
            throw row.bad(field, "an amount of virus");
        }
        Double percent = row.with(
                        Map.of(field, text.substring(0, text.length() - 1).strip()))
                .real(field);
        return percent == null ? null : percent / 100;
    }

    String name(Row row, String field) {
        return regions.name(row, field);
    }
}
