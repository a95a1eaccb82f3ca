package io.undercount.connectors.internal.profile;

import io.undercount.connectors.cell.Text;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names under which publishers say who reported. */
public final class CoverageNames {
    public static final String COVERAGE = "coverage";
    public static final String SITES = "sites";
    public static final String SITES_EXPECTED = "sites_expected";
    public static final List<String> FIELDS = List.of(COVERAGE, SITES, SITES_EXPECTED);

    private static final String NUMBER = "(?:n|no|nr|num|number|numero|nb|nombre|anzahl|count|total)?(?:of|de)?";
    private static final String SHARE = "(?:percent|percentage|pct|perc|share|proportion|prop|fraction)";
    private static final String PLACES =
            "(?:sentinel)?(?:sites|hospitals|facilities|healthfacilities|providers|labs|laboratories"
                    + "|practices|clinics|centres|centers|hospitais|hospitales|unidades|establecimientos|hopitaux|ospedali|kliniken|praxen)";
    private static final String REPORTING =
            "(?:reporting|reported|thatreported|participating|notificantes|notificadoras|declarants|meldende)";
    private static final String REPORTERS = "(?:" + PLACES + REPORTING + "|" + REPORTING + PLACES + ")";
    private static final String EXPECTED = "(?:expected|enrolled|registered|total|esperados|esperadas)";

    private static final Pattern OF_COVERAGE = Pattern.compile(String.join(
            "|",
            "(?:" + SHARE + ")?(?:reporting)?(?:coverage|completeness)(?:" + SHARE + ")?",
            "reportingrate",
            SHARE + "(?:of)?(?:" + REPORTERS + ".*|reporting)",
            REPORTERS + SHARE));
    private static final Pattern OF_EXPECTED = Pattern.compile(NUMBER + "(?:" + PLACES + EXPECTED + "(?:toreport)?|"
            + EXPECTED + PLACES + "|expectedreports|reportsexpected)");
    private static final Pattern OF_SITES = Pattern.compile(
            NUMBER + "(?:" + REPORTERS + "|" + PLACES + "|reportsreceived|actualreports)|numberhospitalsreporting.+");

    private CoverageNames() {}

    /** The field that a column of this name holds, if it is one of these. */
    public static Optional<String> fieldOf(String column) {
        String name = Text.folded(column.replace("%", "percent"));
        if (OF_COVERAGE.matcher(name).matches()) {
            return Optional.of(COVERAGE);
        }
        if (OF_EXPECTED.matcher(name).matches()) {
            return Optional.of(SITES_EXPECTED);
        }
        return OF_SITES.matcher(name).matches() ? Optional.of(SITES) : Optional.empty();
    }
}
