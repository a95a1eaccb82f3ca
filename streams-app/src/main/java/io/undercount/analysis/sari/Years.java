package io.undercount.analysis.sari;

import io.undercount.analysis.ledger.Period;
import java.util.ArrayList;
import java.util.List;

/** Cuts a series' weeks into years, whose rows are compared and sent together. */
final class Years {
    private Years() {}

    static List<List<Period<WeeklyCount>>> of(List<Period<WeeklyCount>> weeks) {
        List<List<Period<WeeklyCount>>> years = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= weeks.size(); end++) {
            if (end == weeks.size()
                    || weeks.get(end).number() / 100 != weeks.get(start).number() / 100) {
                years.add(weeks.subList(start, end));
                start = end;
            }
        }
        return years;
    }
}
