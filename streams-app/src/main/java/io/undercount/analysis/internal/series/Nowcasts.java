package io.undercount.analysis.internal.series;

import io.undercount.epi.stats.Estimate;
import java.util.List;
import java.util.Optional;

/** Which of a series' weeks are still incomplete, and what they are expected to come to. Weeks are known by their indices. */
public interface Nowcasts {
    /** For a series that is taken as it stands. */
    Nowcasts NONE = new Nowcasts() {
        @Override
        public Optional<Estimate> total(int week) {
            return Optional.empty();
        }

        @Override
        public Optional<Estimate> confirmed(int week) {
            return Optional.empty();
        }

        @Override
        public boolean isProvisional(int week) {
            return false;
        }

        @Override
        public int firstLearnt() {
            return Integer.MAX_VALUE;
        }
    };

    Optional<Estimate> total(int week);

    Optional<Estimate> confirmed(int week);

    /** The confirmed are a part of the total, though the two are nowcast apart. */
    static Estimate withinTotal(Estimate confirmed, WeeklySeries series, int week, Optional<Estimate> total) {
        double inHand = series.totals()[week];
        Estimate most = total.orElse(new Estimate(inHand, inHand, inHand));
        return Double.isNaN(most.value())
                ? confirmed
                : new Estimate(
                        Math.min(confirmed.value(), most.value()),
                        Math.min(confirmed.low(), most.low()),
                        Math.min(confirmed.high(), most.high()));
    }

    boolean isProvisional(int week);

    /** From this week on, they follow from the series' revisions, and so may change though no count does. */
    int firstLearnt();

    /** The factor by which late sites are taken to raise a week's source in its nowcast. */
    default double sourceGrowth(int week) {
        return 1;
    }

    default RecentEvents events() {
        return new RecentEvents(Integer.MAX_VALUE, List.of());
    }

    /** The events among the publications from the week with an index on. */
    record RecentEvents(int from, List<PublicationEvent> all) {}
}
