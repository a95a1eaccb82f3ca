package io.undercount.schemas;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.HcwCase;
import io.undercount.avro.SariReport;
import io.undercount.avro.SignalReport;
import io.undercount.avro.TravelReport;
import io.undercount.schemas.internal.Strata;
import java.time.Instant;
import java.time.LocalDate;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A report on its way in, with the topic that takes it. */
public record Report(Topic<?> topic, SpecificRecord value) {
    public Report {
        if (!topic.type().isInstance(value)) {
            throw new IllegalArgumentException(
                    topic.name() + " takes no " + value.getSchema().getName());
        }
    }

    /** A key that spreads regions over partitions. Any other would do: the service re-keys from the value. */
    public String key() {
        return value.get(0).toString();
    }

    /** The region that it counts in, or that a journey leaves. */
    public String region() {
        return value instanceof HcwCase worker ? worker.getRegion() : key();
    }

    /** What it is about, apart from the period. Of two reports of one series and period, one revises the other. */
    public String series() {
        if (value instanceof SariReport weekly) {
            String ageGroup = Strata.ageGroup(weekly.getAgeGroup());
            return ageGroup == null
                    ? Keys.prefix(key(), weekly.getMeasure())
                    : Keys.prefix(key(), weekly.getMeasure(), ageGroup);
        }
        if (value instanceof SignalReport measured) {
            String pathogen = Strata.pathogen(requireNonNullElse(measured.getPathogen(), ""));
            return pathogen.isEmpty()
                    ? Keys.prefix(key(), measured.getSignal())
                    : Keys.prefix(key(), measured.getSignal(), pathogen);
        }
        return value instanceof TravelReport travel ? Keys.prefix(key(), travel.getDestination()) : Keys.prefix(key());
    }

    /** Its week or day; empty for a worker's case, whose day can be corrected. */
    public String period() {
        if (value instanceof SariReport weekly) {
            return new EpiWeek(weekly.getEpiYear(), weekly.getEpiWeek()).toString();
        }
        return value instanceof HcwCase ? "" : String.valueOf(firstDay());
    }

    /** The series and the period, in words. */
    public String describe() {
        return (String.join(" ", Keys.parts(series())) + period()).strip();
    }

    /** Its date, or the first day of its week. */
    public @Nullable LocalDate firstDay() {
        if (value instanceof SariReport weekly) {
            return WeekCalendar.of(weekly.getCalendar())
                    .firstDayOf(new EpiWeek(weekly.getEpiYear(), weekly.getEpiWeek()));
        }
        return (LocalDate) value.get(position("date"));
    }

    public @Nullable Instant reportedAt() {
        return (Instant) value.get(position("reported_at"));
    }

    /** A copy with another {@code reported_at}. */
    public Report datedAt(Instant reportedAt) {
        SpecificRecord copy = topic.copyOf(value);
        copy.put(position("reported_at"), reportedAt);
        return new Report(topic, copy);
    }

    private int position(String field) {
        return value.getSchema().getField(field).pos();
    }
}
