package io.undercount.it;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.WeekCalendar;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;

/** A made-up series: 100 cases a week for six years, then six weeks with 1,200 more, of which 300 are confirmed. */
final class Outbreak {
    static final String RUPTURE = "sari.rupture=2020-W11";

    private Outbreak() {}

    static ArrayNode reports(String region) {
        ArrayNode reports = Rows.JSON.createArrayNode();
        for (int i = -320; i < 6; i++) {
            EpiWeek week = WeekCalendar.EPI.plusWeeks(new EpiWeek(2020, 11), i);
            reports.addObject()
                    .put("region", region)
                    .put("epi_year", week.year())
                    .put("epi_week", week.week())
                    .put("measure", "cases")
                    .put("total", i < 0 ? 100 : 300)
                    .put("confirmed", i < 0 ? 0 : 50);
        }
        return reports;
    }

    static String csv(String region) {
        StringWriter text = new StringWriter();
        List<String> columns = List.of("region", "epi_year", "epi_week", "measure", "total", "confirmed");
        Format.CSV.write(columns, reports(region).iterator(), text);
        return text.toString();
    }

    static Path file(String region) {
        return Scratch.file("sari.csv", csv(region));
    }
}
