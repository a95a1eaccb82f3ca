package io.undercount.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeekCalendarTest {
    @ParameterizedTest
    @CsvSource({
        "2021-01-02, 2020-W53, 2020-W53",
        "2021-01-03, 2021-W01, 2020-W53",
        "2020-03-08, 2020-W11, 2020-W10",
        "2014-12-31, 2014-W53, 2015-W01",
        "2016-01-02, 2015-W52, 2015-W53"
    })
    void placesDaysAtTheTurnOfAYear(LocalDate day, String epi, String iso) {
        assertThat(WeekCalendar.EPI.weekOf(day)).hasToString(epi);
        assertThat(WeekCalendar.ISO.weekOf(day)).hasToString(iso);
    }

    @Test
    void agreesWithTheJdkOnEveryDayOfSixtyYears() {
        WeekFields sundays = WeekFields.of(DayOfWeek.SUNDAY, 4);
        LocalDate.of(1990, 1, 1).datesUntil(LocalDate.of(2050, 1, 1)).forEach(day -> {
            assertThat(WeekCalendar.ISO.weekOf(day)).isEqualTo(week(day, WeekFields.ISO));
            assertThat(WeekCalendar.EPI.weekOf(day)).isEqualTo(week(day, sundays));
            assertThat(WeekCalendar.EPI.firstDayOf(week(day, sundays))).isEqualTo(day.with(sundays.dayOfWeek(), 1));
        });
    }

    private static EpiWeek week(LocalDate day, WeekFields fields) {
        return new EpiWeek(day.get(fields.weekBasedYear()), day.get(fields.weekOfWeekBasedYear()));
    }
}
