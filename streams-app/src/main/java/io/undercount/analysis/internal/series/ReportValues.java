package io.undercount.analysis.internal.series;

import io.undercount.analysis.daily.WorkerCase;
import io.undercount.analysis.ledger.Chunk;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.analysis.model.Journeys;
import io.undercount.avro.DateBasis;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Keys;
import io.undercount.schemas.WeekCalendar;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the observations of one kind state, under the names of the tidy columns. A field that is not known is left out. */
public final class ReportValues<T extends Comparable<T>> {
    private static final ReportValues<WeeklyStatement> WEEKLY = new ReportValues<>(
            WeeklyStatement::unpack,
            WeeklyStatement::fields,
            period -> Weeks.of(period).toString());
    private static final ReportValues<DailyStatement> DAILY =
            new ReportValues<>(DailyStatement::unpack, DailyStatement::fields, ReportValues::date);
    private static final ReportValues<WorkerCase> CASE = new ReportValues<>(
            WorkerCase::unpack,
            worker -> Statement.fields(
                    "region",
                    worker.region(),
                    "date",
                    worker.withdrawn() ? "" : date(worker.day()),
                    "withdrawn",
                    worker.withdrawn() ? "true" : "",
                    "date_basis",
                    worker.basis() == DateBasis.report ? "" : worker.basis(),
                    "parent",
                    worker.parent()),
            period -> "");
    private static final ReportValues<Journeys> TRAVEL = new ReportValues<>(
            in -> new Journeys(in.real()),
            journeys -> Statement.fields("index", journeys.index() < 0 ? "" : journeys.index()),
            ReportValues::date);

    private static final ReportValues<SignalValue> SIGNALS =
            new ReportValues<>(SignalValue::unpack, SignalValue::fields, ReportValues::date);

    private final Function<Unpacker, T> reader;
    private final Function<T, Map<String, Object>> fields;
    private final IntFunction<String> label;

    /** A value of a period, with the first and the last time at which it was reported. */
    public record Value(int period, Map<String, Object> fields, Predicate<String> states, long first, long last) {
        /** Whether these are its values, in all the fields that it speaks of. */
        public boolean agreesWith(Map<String, Object> others) {
            return Stream.concat(fields.keySet().stream(), others.keySet().stream())
                    .filter(states)
                    .allMatch(field -> Objects.equals(fields.get(field), others.get(field)));
        }
    }

    private ReportValues(
            Function<Unpacker, T> reader, Function<T, Map<String, Object>> fields, IntFunction<String> label) {
        this.reader = reader;
        this.fields = fields;
        this.label = label;
    }

    public static ReportValues<?> of(Subject subject, String chunk) {
        if (subject.kind() == Subject.Kind.CASE) {
            return CASE;
        }
        return switch (SeriesKey.ofChunk(subject, chunk).feed()) {
            case SARI -> WEEKLY;
            case CASES, HCW -> DAILY;
            case TRAVEL -> TRAVEL;
            case SIGNALS -> SIGNALS;
        };
    }

    /** What tells a chunk's series from others, under the names of the tidy columns. */
    public static Map<String, Object> seriesOf(Subject subject, String chunk) {
        if (subject.kind() == Subject.Kind.CASE) {
            return Statement.fields("case_id", subject.name(), "feed", Feed.HCW.toString());
        }
        SeriesKey key = SeriesKey.ofChunk(subject, chunk);
        return Statement.fields(
                "region",
                key.region(),
                "feed",
                key.feed().toString(),
                "measure",
                Objects.toString(key.measure(), ""),
                "age_group",
                key.ageGroup(),
                "destination",
                key.feed() == Feed.TRAVEL ? Keys.parts(chunk).get(1) : "",
                "signal",
                key.feed() == Feed.SIGNALS ? Keys.parts(chunk).get(1) : "",
                "pathogen",
                key.feed() == Feed.SIGNALS ? Keys.parts(chunk).get(2) : "");
    }

    private static String date(int day) {
        return LocalDate.ofEpochDay(day).toString();
    }

    /** The week or the day; empty for a worker's case. */
    public String label(int period) {
        return label.apply(period);
    }

    public Map<String, Object> of(Observation observation) {
        return fields.apply(reader.apply(new Unpacker(observation.value())));
    }

    /** The week that it is about; empty unless it is of a weekly series. */
    public Optional<EpiWeek> weekOf(Observation observation) {
        return this == WEEKLY ? Optional.of(Weeks.of(observation.period())) : Optional.empty();
    }

    public WeekCalendar calendarOf(Observation observation) {
        return of(observation).containsKey("calendar") ? WeekCalendar.ISO : WeekCalendar.EPI;
    }

    /** The last day that it is about. A withdrawn case has none, and so comes before all days. */
    public LocalDate lastDayOf(Observation observation) {
        if (this == CASE) {
            Object date = of(observation).get("date");
            return date == null ? LocalDate.MIN : LocalDate.parse(date.toString());
        }
        return weekOf(observation)
                .map(week -> calendarOf(observation).lastDayOf(week))
                .orElseGet(() -> LocalDate.ofEpochDay(observation.period()));
    }

    public List<Value> all(Chunk chunk) {
        return Period.listOf(List.of(chunk), reader).stream()
                .flatMap(period -> period.versions().stream().map(version -> valueOf(period.number(), version)))
                .toList();
    }

    private Value valueOf(int period, Period.Version<T> version) {
        return new Value(
                period,
                fields.apply(version.value()),
                field -> states(version.value(), field),
                version.first(),
                version.last());
    }

    private static boolean states(Object value, String field) {
        return !(value instanceof Statement statement) || statement.states(field);
    }

    /** Each period's latest report, by the periods' numbers. */
    public Map<Integer, Value> latest(Chunk chunk) {
        return Period.listOf(List.of(chunk), reader).stream()
                .collect(Collectors.toMap(
                        Period::number,
                        period -> valueOf(period.number(), Collections.max(period.versions(), rank()))));
    }

    private Comparator<Period.Version<T>> rank() {
        return Comparator.<Period.Version<T>>comparingLong(Period.Version::last).thenComparing(Period.Version::value);
    }

    /** Each field from the latest report that speaks of it, by the periods' numbers. */
    public Map<Integer, Map<String, Object>> standing(Chunk chunk) {
        Map<Integer, Map<String, Object>> periods = new HashMap<>();
        for (Period<T> period : Period.listOf(List.of(chunk), reader)) {
            Map<String, Object> standing = new LinkedHashMap<>();
            period.versions().stream().sorted(rank()).map(Period.Version::value).forEach(value -> {
                standing.keySet().removeIf(field -> states(value, field));
                standing.putAll(fields.apply(value));
            });
            periods.put(period.number(), standing);
        }
        return periods;
    }
}
