package io.undercount.analysis.internal.series;

import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import java.util.List;

/** The names of a week's values. The counts have those of the tidy columns. */
public final class Fields {
    public static final String TOTAL = "total";
    public static final String CONFIRMED = "confirmed";
    public static final String TESTED = "tested";
    public static final String POPULATION = "population";
    public static final String COVERAGE = "coverage";
    public static final String SITES = "sites";
    public static final String SITES_EXPECTED = "sites_expected";

    /** Each is followed by a pathogen. */
    public static final String CONFIRMED_OF = "confirmed_";

    public static final String TESTED_OF = "tested_";

    /** Marks a week in which a part from one report was above the total from another. */
    public static final String CONTRADICTED = "contradicted";

    /** Marks a week whose parts have been added up, or could not be. */
    public static final String SUMMED = "summed";

    /** In a week that some age groups or merged places lack, each is followed by a count: that of the others, and an estimate of theirs. */
    public static final String IN_HAND = "in-hand-";

    public static final String LACKING = "lacking-";

    /** Marks such a week if that estimate leaves some of them out. */
    public static final String LACKS_MORE = "lacks-more";

    /** What a week is judged by in a backtest, in the place of what was reported. */
    public static final String ESTIMATED_TOTAL = "estimated-total";

    /** The same, and in a sum of regions, the confirmed count with an estimate for those that lack one. */
    public static final String ESTIMATED_CONFIRMED = "estimated-confirmed";

    /** The rest are of a sum of regions. Each nowcast has its value, its low end and its high end. */
    public static final List<String> NOWCAST = List.of("nowcast", "nowcast-low", "nowcast-high");

    public static final List<String> NOWCAST_CONFIRMED =
            List.of("nowcast-confirmed", "nowcast-confirmed-low", "nowcast-confirmed-high");
    public static final List<String> COMPLETE = List.of("complete", "complete-low", "complete-high");

    /** The share of all the regions that it has had, by their sizes, that a week's count or its nowcast stands for. */
    public static final String EXPOSURE = "exposure";

    public static final String PROVISIONAL = "provisional";

    /** The part of a nowcast that stands for late regions. */
    public static final String FILLED_IN = "filled-in";

    /** Marks a week of which a large part is provisional and has no nowcast. */
    public static final String LOWER_BOUND = "lower-bound";

    public static final String CHILDREN_MISSING = "children-missing";

    /** Each is followed by a confirmed count. They add up the cases that each region's own positivity gives, and the squares of their arms. */
    public static final List<String> BY_POSITIVITY =
            List.of("by-positivity-cases-", "by-positivity-below-", "by-positivity-above-");

    /** It is followed by a confirmed count that too few of the regions have for a sum. */
    public static final String TOO_RARE = "too-rare-";

    private Fields() {}

    public static boolean isByPositivity(String field) {
        return BY_POSITIVITY.stream().anyMatch(field::startsWith);
    }

    /** The tests that go with a confirmed count. */
    public static String testedOf(String confirmed) {
        return TESTED + confirmed.substring(CONFIRMED.length());
    }

    /** Says that too few of a sum's regions have these confirmed counts. */
    public static Message tooRare(List<String> counts) {
        return Code.TOO_FEW_REPORT.with(counts.stream()
                .map(name -> name.equals(CONFIRMED)
                        ? Code.THE_CONFIRMED_COUNT.with()
                        : name.substring(CONFIRMED_OF.length()))
                .toList());
    }
}
