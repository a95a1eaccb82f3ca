package io.undercount.schemas;

import io.undercount.avro.DailyReport;
import io.undercount.avro.HcwCase;
import io.undercount.avro.SariReport;
import io.undercount.avro.SignalReport;
import io.undercount.avro.Span;
import io.undercount.avro.TravelReport;
import io.undercount.schemas.internal.Strata;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What a report must meet to be taken in. The service and the file readers apply the same rules. */
public final class ReportRules {
    public static final int FIRST_YEAR = 1900;
    public static final long MAX_COUNT = 1_000_000_000L;
    public static final int MAX_NAME_LENGTH = 200;
    public static final int MAX_DAYS = 366;

    /** Publishers' shares can be above 1, when more report than were expected to. */
    public static final double MOST_COVERAGE = 2;

    private static final String WHO_REPORTED = "coverage|sites|sites_expected|population|";
    private static final long MOST_PEOPLE = 20_000_000_000L;

    /** Tomorrow has already begun somewhere. */
    private static final Duration TIME_ZONES = Duration.ofDays(1);

    private static final Fields WEEKLY_FIELDS = new Fields(WHO_REPORTED + "total|parent|(confirmed|tested)(_.{1,40})?");
    private static final Fields DAILY_FIELDS = new Fields(WHO_REPORTED + "new_cases|new_deaths|new_recovered|parent");

    private ReportRules() {}

    /** The fields that a feed's reports may state. */
    private static final class Fields {
        private final Predicate<String> known;

        /** All rows of a file state the same. */
        private volatile List<String> lastAllowed = List.of();

        Fields(String pattern) {
            known = Pattern.compile(pattern).asMatchPredicate();
        }

        boolean allow(List<String> stated) {
            if (lastAllowed.equals(stated)) {
                return true;
            }
            boolean allowed = stated.size() <= 3 * Strata.MOST_PATHOGENS
                    && stated.stream().allMatch(known);
            if (allowed) {
                lastAllowed = List.copyOf(stated);
            }
            return allowed;
        }
    }

    /**
     * Returns if the report may be taken in at the time {@code now}.
     *
     * @throws BadReportException if not
     */
    public static void check(SpecificRecord report, Instant now) {
        if (report instanceof SariReport sari) {
            checkSari(sari, now);
        } else if (report instanceof DailyReport daily) {
            checkDaily(daily, now);
        } else if (report instanceof HcwCase workerCase) {
            checkCase(workerCase, now);
        } else if (report instanceof TravelReport travel) {
            checkTravel(travel, now);
        } else if (report instanceof SignalReport signal) {
            checkName("region", signal.getRegion());
            checkDate(signal.getDate(), signal.getReportedAt(), now);
            checkWhoReported(null, null, null, signal.getPopulation());
            SignalRules.check(signal);
        } else {
            throw new BadReportException(report.getSchema().getName() + " is not a report");
        }
    }

    private static void checkSari(SariReport report, Instant now) {
        checkPlace(report.getRegion(), report.getParent());
        WeekCalendar calendar = WeekCalendar.of(report.getCalendar());
        EpiWeek week = existingWeek(report.getEpiYear(), report.getEpiWeek(), calendar);
        checkBegun(week, calendar.firstDayOf(week), report.getReportedAt(), now);
        Long total = report.getTotal();
        checkCount("total", total);
        checkPart("confirmed", report.getConfirmed(), "total", total);
        checkPart("tested", report.getTested(), "total", total);
        checkTests(report);
        checkStated(report.getStated(), WEEKLY_FIELDS);
        String ageGroup = Strata.ageGroup(report.getAgeGroup());
        if (ageGroup != null) {
            checkName("age_group", ageGroup);
        }
        checkWhoReported(report.getCoverage(), report.getSites(), report.getSitesExpected(), report.getPopulation());
    }

    private static void checkWhoReported(
            @Nullable Double coverage, @Nullable Long sites, @Nullable Long sitesExpected, @Nullable Long population) {
        if (coverage != null && !(coverage >= 0 && coverage <= MOST_COVERAGE)) {
            throw new BadReportException("coverage is a share such as 0.8, from 0 to 2, not " + coverage);
        }
        checkCount("sites", sites);
        checkCount("sites_expected", sitesExpected);
        if (population != null && (population < 0 || population > MOST_PEOPLE)) {
            throw new BadReportException("population is from 0 to " + MOST_PEOPLE + ", not " + population);
        }
    }

    private static void checkStated(@Nullable List<String> stated, Fields fields) {
        if (stated != null && !fields.allow(stated)) {
            throw new BadReportException("stated lists what is neither a count of this feed nor parent");
        }
    }

    private static void checkTests(SariReport report) {
        if (report.getTested() == null
                && report.getTestedByPathogen().isEmpty()
                && report.getConfirmedByPathogen().isEmpty()) {
            return;
        }
        Map<String, Long> tested = pathogens("tested", report.getTestedByPathogen());
        Map<String, Long> confirmed = pathogens("confirmed", report.getConfirmedByPathogen());
        tested.forEach((pathogen, count) -> checkPart("tested_" + pathogen, count, "total", report.getTotal()));
        confirmed.forEach((pathogen, count) -> {
            checkPart("confirmed_" + pathogen, count, "total", report.getTotal());
            Long own = tested.remove(pathogen);
            checkPart(
                    "confirmed_" + pathogen,
                    count,
                    own == null ? "tested" : "tested_" + pathogen,
                    own == null ? report.getTested() : own);
        });
        // Only the analysis knows which pathogen is watched, so confirmed may go with any count of tests that is left.
        if (tested.containsKey(Strata.USUAL_PATHOGEN)) {
            checkPart(
                    "confirmed",
                    report.getConfirmed(),
                    "tested_" + Strata.USUAL_PATHOGEN,
                    Collections.max(tested.values()));
        } else if (report.getConfirmed() != null
                && tested.values().stream().allMatch(count -> count < report.getConfirmed())) {
            checkPart("confirmed", report.getConfirmed(), "tested", report.getTested());
        }
    }

    private static Map<String, Long> pathogens(String field, Map<String, Long> counts) {
        if (counts.size() > Strata.MOST_PATHOGENS) {
            throw new BadReportException(field + "_by_pathogen has more than " + Strata.MOST_PATHOGENS + " pathogens");
        }
        Map<String, Long> spelt = Strata.byPathogen(counts);
        if (spelt.size() < counts.size()) {
            throw new BadReportException(field + "_by_pathogen names one pathogen in two spellings");
        }
        if (spelt.keySet().stream().anyMatch(name -> name.isEmpty() || name.length() > Strata.LONGEST_NAME)) {
            throw new BadReportException(
                    field + "_by_pathogen: a pathogen's name has 1 to " + Strata.LONGEST_NAME + " letters and digits");
        }
        return spelt;
    }

    private static void checkPart(String field, @Nullable Long count, String ofField, @Nullable Long whole) {
        checkCount(field, count);
        if (count != null && whole != null && count > whole) {
            throw new BadReportException(field + " (" + count + ") is above " + ofField + " (" + whole + ")");
        }
    }

    private static void checkDaily(DailyReport report, Instant now) {
        checkPlace(report.getRegion(), report.getParent());
        checkDate(report.getDate(), report.getReportedAt(), now);
        if (report.getDays() < 1 || report.getDays() > MAX_DAYS) {
            throw new BadReportException("days is from 1 to " + MAX_DAYS + ", not " + report.getDays());
        }
        checkStated(report.getStated(), DAILY_FIELDS);
        checkWhoReported(report.getCoverage(), report.getSites(), report.getSitesExpected(), report.getPopulation());
        checkChange("new_cases", report.getNewCases(), report.getSpan());
        checkChange("new_deaths", report.getNewDeaths(), report.getSpan());
        checkChange("new_recovered", report.getNewRecovered(), report.getSpan());
    }

    /** A day's count may be negative, as a correction. A running total may not. */
    private static void checkChange(String field, @Nullable Long count, Span span) {
        if (count != null && (span == Span.cumulative || count > 0 || count < -MAX_COUNT)) {
            checkCount(field, count);
        }
    }

    private static void checkCase(HcwCase report, Instant now) {
        checkName("case_id", report.getCaseId());
        LocalDate date = report.getDate();
        if (report.getWithdrawn()) {
            checkPublished(report.getReportedAt(), now);
        } else if (date == null) {
            throw new BadReportException("date is empty");
        } else {
            checkPlace(report.getRegion(), report.getParent());
            checkDate(date, report.getReportedAt(), now);
        }
    }

    private static void checkTravel(TravelReport report, Instant now) {
        checkName("origin", report.getOrigin());
        checkName("destination", report.getDestination());
        checkDate(report.getDate(), report.getReportedAt(), now);
        Double index = report.getIndex();
        if (index != null && !(index >= 0 && index <= MAX_COUNT)) {
            throw new BadReportException("index is from 0 to " + MAX_COUNT + ", not " + index);
        }
    }

    private static void checkDate(LocalDate date, @Nullable Instant reportedAt, Instant now) {
        checkYear("date", date.getYear());
        checkBegun(date, date, reportedAt, now);
    }

    private static void checkPublished(@Nullable Instant reportedAt, Instant now) {
        if (reportedAt != null && reportedAt.isAfter(now.plus(TIME_ZONES))) {
            throw new BadReportException("reported_at " + reportedAt + " lies in the future");
        }
        if (reportedAt != null) {
            checkYear("reported_at", reportedAt.atOffset(ZoneOffset.UTC).getYear());
        }
    }

    private static void checkPlace(String region, @Nullable String parent) {
        checkName("region", region);
        if (parent != null && !parent.isBlank()) {
            checkName("parent", parent);
        }
    }

    private static void checkName(String field, String name) {
        if (name.isBlank()) {
            throw new BadReportException(field + " is empty");
        }
        if (name.length() > MAX_NAME_LENGTH) {
            throw new BadReportException(field + " is longer than " + MAX_NAME_LENGTH + " characters");
        }
        for (int i = 0; i < name.length(); i++) {
            if (Character.isISOControl(name.charAt(i))) {
                throw new BadReportException(field + " holds a control character");
            }
        }
    }

    private static EpiWeek existingWeek(int year, int number, WeekCalendar calendar) {
        checkYear("epi_year", year);
        if (number < 1 || number > 53) {
            throw new BadReportException("week " + number + " does not exist: epi_week is from 1 to 53");
        }
        EpiWeek week = new EpiWeek(year, number);
        if (!calendar.has(week)) {
            WeekCalendar other = calendar == WeekCalendar.EPI ? WeekCalendar.ISO : WeekCalendar.EPI;
            throw new BadReportException(week + " does not exist in the " + calendar + " calendar"
                    + (other.has(week) ? "; the " + other + " calendar has such a week" : ""));
        }
        return week;
    }

    private static void checkYear(String field, int year) {
        if (year < FIRST_YEAR) {
            throw new BadReportException(field + " has the year " + year + ", which is before " + FIRST_YEAR);
        }
        if (year > 9999) {
            throw new BadReportException(field + " has the year " + year + ", which lies in the future");
        }
    }

    private static void checkBegun(Object period, LocalDate firstDay, @Nullable Instant reportedAt, Instant now) {
        Instant begins = firstDay.atStartOfDay(ZoneOffset.UTC).toInstant().minus(TIME_ZONES);
        if (begins.isAfter(now)) {
            throw new BadReportException(period + " lies in the future");
        }
        checkPublished(reportedAt, now);
        if (reportedAt != null && begins.isAfter(reportedAt)) {
            throw new BadReportException(period + " lies in the future of its reported_at, " + reportedAt);
        }
    }

    private static void checkCount(String field, @Nullable Long count) {
        if (count != null && count < 0) {
            throw new BadReportException(field + " is negative (" + count + ")");
        }
        if (count != null && count > MAX_COUNT) {
            throw new BadReportException(field + " (" + count + ") is above " + MAX_COUNT);
        }
    }
}
