package io.undercount.epi.sari.internal;

import io.undercount.epi.sari.Episode;
import io.undercount.epi.stats.Samples;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * Asks whether a pathogen can be behind an excess. If it is, the added cases hold more of it than the usual ones do, so
 * both its confirmed count and its share of all cases rise. Another cause leaves the count alone, or, through more
 * testing, the share.
 */
public final class Attribution {
    /** An episode is compared with this many weeks before it, and with up to a year if nothing was confirmed in them. */
    private static final int WEEKS_BEFORE = 8;

    private static final double CHANCE = 0.01;
    private static final double LEAST_ODDS_RATIO = 1.25;

    /** A smaller change of testing could not by itself make the odds rise enough. */
    private static final double CHANGE_OF_TESTING = LEAST_ODDS_RATIO;

    /** A smaller change of who reports is lost in chance. */
    private static final double CHANGE_OF_SOURCE = 1.05;

    /** A pathogen that is routinely tested for must show in one added case in ten, unless its odds have doubled. */
    private static final double LEAST_SHARE_OF_EXCESS = 0.1;

    private static final double CLEAR_ODDS_RATIO = 2;

    /** The weeks with a confirmed count must hold this share of the excess, to speak for the others. */
    private static final double LEAST_KNOWN = 1.0 / 3;

    /** A new wave lifts the weeks since a trough by this many standard deviations. */
    private static final double WAVE = 2;

    /** Confirmations can trail a wave, so one is cleared only after this many weeks. */
    private static final int WEEKS_TO_CLEAR = 3;

    /** An excess that went on for longer than this before the pathogen showed had another cause. */
    private static final int LONGEST_LEAD = 26;

    private final IntToDoubleFunction totals;
    private final IntToDoubleFunction confirmed;
    private final IntToDoubleFunction excess;
    private final BitSet inEpisode;

    /** What the confirmed counts did. The shares are of all cases, and NaN without any. */
    public record Evidence(
            boolean rose, boolean mostlyUnknown, double shareBefore, double shareDuring, boolean byPositivity) {}

    /** Sums over the weeks that have a total and a confirmed count. */
    private record Sums(int weeks, double total, double confirmed, double excess) {
        static final Sums NONE = new Sums(0, 0, 0, 0);

        /** The weekly confirmed count over that of other weeks; NaN unless both have some. */
        double over(Sums other) {
            return other.confirmed == 0 ? Double.NaN : confirmed / weeks / (other.confirmed / other.weeks);
        }

        double odds() {
            return confirmed == 0 ? 0 : confirmed / Math.max(1, total - confirmed);
        }
    }

    /** It reads only the weeks that it needs. The episodes are those before any division by cause, and only they need an excess. */
    public Attribution(
            IntToDoubleFunction totals, IntToDoubleFunction confirmed, IntToDoubleFunction excess, BitSet inEpisode) {
        this.totals = totals;
        this.confirmed = confirmed;
        this.excess = excess;
        this.inEpisode = inEpisode;
    }

    /**
     * Where the share of cases that is tested has changed, confirmed counts are first thinned to the lower share. They then
     * follow positivity, which the evidence gives as its shares, and chance is judged by no more tests than were done.
     *
     * @param testedShare NaN in a week without tests
     */
    public Evidence of(Episode episode, IntToDoubleFunction testedShare) {
        double during = meanOf(testedShare, episode.start(), episode.end());
        double before = Double.isNaN(during)
                ? during
                : meanOf(testedShare, Math.max(0, episode.start() - WEEKS_BEFORE), episode.start() - 1);
        double least = Math.min(before, during);
        if (!(Math.max(before, during) > CHANGE_OF_TESTING * least)) {
            return of(episode);
        }
        IntToDoubleFunction thinned = week -> confirmed.applyAsDouble(week) * least / testedShare.applyAsDouble(week);
        Evidence evidence = new Attribution(totals, thinned, excess, inEpisode).of(episode);
        return new Evidence(
                evidence.rose(),
                evidence.mostlyUnknown(),
                evidence.shareBefore() / least,
                evidence.shareDuring() / least,
                true);
    }

    /** Where the source has changed in or just before an episode, all counts are thinned to what its smallest would bring. */
    public Attribution atOneExposure(Episode episode, IntToDoubleFunction exposure) {
        DoubleSummaryStatistics sizes = IntStream.rangeClosed(
                        Math.max(0, episode.start() - WEEKS_BEFORE), episode.end())
                .mapToDouble(exposure)
                .filter(size -> size > 0)
                .summaryStatistics();
        if (sizes.getMax() < CHANGE_OF_SOURCE * sizes.getMin()) {
            return this;
        }
        UnaryOperator<IntToDoubleFunction> thinned =
                counts -> week -> counts.applyAsDouble(week) * sizes.getMin() / exposure.applyAsDouble(week);
        return new Attribution(thinned.apply(totals), thinned.apply(confirmed), thinned.apply(excess), inEpisode);
    }

    /** NaN unless every week has a value. */
    private static double meanOf(IntToDoubleFunction value, int from, int to) {
        double sum = 0;
        for (int week = from; week <= to && !Double.isNaN(sum); week++) {
            sum += value.applyAsDouble(week);
        }
        return sum / (to - from + 1);
    }

    public Evidence of(Episode episode) {
        Sums during = sums(episode.start(), episode.end());
        Sums before = before(episode.start());
        boolean mostlyUnknown = during.excess()
                < LEAST_KNOWN * Samples.sum(episode.weeks().mapToDouble(excess).toArray());
        return new Evidence(
                !mostlyUnknown && rose(before, during) && !isSeasonal(episode, before, during),
                mostlyUnknown,
                before.confirmed() / before.total(),
                during.confirmed() / during.total(),
                false);
    }

    /** Whether the confirmed count rose nearly as much in the same ordinary weeks of both the last two years. */
    private boolean isSeasonal(Episode episode, Sums before, Sums during) {
        return IntStream.of(History.YEAR, 2 * History.YEAR).allMatch(back -> {
            int start = episode.start() - back;
            int end = episode.end() - back;
            return start >= WEEKS_BEFORE
                    && inEpisode.get(start, end + 1).isEmpty()
                    && during.over(before) < LEAST_ODDS_RATIO * sums(start, end).over(before(start));
        });
    }

    private static boolean rose(Sums before, Sums during) {
        if (during.confirmed() == 0 || during.odds() < LEAST_ODDS_RATIO * before.odds()) {
            return false;
        }
        // A pathogen that has never been reported is new.
        int weeksBefore = before.weeks() == 0 ? History.YEAR : before.weeks();
        double added = during.confirmed() - before.confirmed() * during.weeks() / weeksBefore;
        boolean enough =
                during.odds() >= CLEAR_ODDS_RATIO * before.odds() || added >= LEAST_SHARE_OF_EXCESS * during.excess();
        return enough && added > 0 && chance(before.confirmed(), weeksBefore, during) < CHANCE;
    }

    /** That a steady weekly rate would put so many of all confirmed cases into the episode. */
    private static double chance(double confirmedBefore, int weeksBefore, Sums during) {
        double all = confirmedBefore + during.confirmed();
        double scale = Math.min(1, 1e6 / all);
        return BinomialDistribution.of(
                        (int) Math.round(scale * all), (double) during.weeks() / (during.weeks() + weeksBefore))
                .survivalProbability((int) Math.round(scale * during.confirmed()) - 1);
    }

    /** The tail of an earlier episode would hide a second wave, so it is passed over. */
    private Sums before(int start) {
        int undivided = inEpisode.previousClearBit(start) + 1;
        Sums sums = Sums.NONE;
        for (int week = start - 1;
                week >= 0 && sums.weeks() < (sums.confirmed() > 0 ? WEEKS_BEFORE : History.YEAR);
                week--) {
            sums = week >= undivided || !inEpisode.get(week) ? plus(sums, week) : sums;
        }
        return sums;
    }

    private Sums sums(int from, int to) {
        Sums sums = Sums.NONE;
        for (int week = Math.max(0, from); week <= to; week++) {
            sums = plus(sums, week);
        }
        return sums;
    }

    private Sums plus(Sums sums, int week) {
        double total = totals.applyAsDouble(week);
        double cases = confirmed.applyAsDouble(week);
        if (Double.isNaN(total + cases)) {
            return sums;
        }
        double more = inEpisode.get(week) ? excess.applyAsDouble(week) : 0;
        return new Sums(
                sums.weeks() + 1,
                sums.total() + total,
                sums.confirmed() + cases,
                sums.excess() + (Double.isNaN(more) ? 0 : more));
    }

    /**
     * Divides an episode where its cause changes, so that the pathogen is blamed neither for an excess that went before it,
     * nor for an influenza wave that follows on its heels. Each division rests on the weeks up to it.
     *
     * @param departures each week's, in standard deviations
     * @param settledThrough later weeks may lack laboratory results, and clear the pathogen of nothing
     */
    public List<Episode> byCause(Episode episode, IntToDoubleFunction departures, int settledThrough) {
        List<Episode> parts = new ArrayList<>();
        int start = episode.start();
        for (int week = start + WEEKS_BEFORE; week <= episode.end(); week++) {
            int turn = afterTrough(week);
            if (turn - start >= WEEKS_BEFORE && changesCause(start, turn, week, departures, week <= settledThrough)) {
                parts.add(new Episode(start, turn - 1, false));
                start = turn;
            }
        }
        parts.add(new Episode(start, episode.end(), episode.open()));
        return parts;
    }

    private int afterTrough(int week) {
        int trough = week - 1;
        for (int earlier = week - 2; earlier >= week - WEEKS_BEFORE; earlier--) {
            trough = excess.applyAsDouble(earlier) < excess.applyAsDouble(trough) - 1e-6 ? earlier : trough;
        }
        return trough + 1;
    }

    private boolean changesCause(int start, int turn, int week, IntToDoubleFunction departures, boolean settled) {
        Sums wave = sums(turn, week);
        if (wave.weeks() == 0) {
            return false;
        }
        boolean isWave = mean(departures, turn, week) - mean(departures, turn - WEEKS_TO_CLEAR, turn - 1) >= WAVE;
        if (!isWave && week - start <= LONGEST_LEAD) {
            return false;
        }
        Sums before = before(start);
        Sums earlier = sums(start, turn - 1);
        if (rose(before, earlier)) {
            Sums trough = sums(turn - WEEKS_TO_CLEAR, turn - 1);
            return isWave
                    && settled
                    && wave.weeks() >= WEEKS_TO_CLEAR
                    && trough.weeks() > 0
                    && wave.confirmed() / wave.weeks() <= trough.confirmed() / trough.weeks()
                    && wave.confirmed() / wave.excess() < earlier.confirmed() / earlier.excess() / CLEAR_ODDS_RATIO;
        }
        return isWave ? rose(before(turn), wave) : rose(before, sums(start, week));
    }

    private static double mean(IntToDoubleFunction values, int from, int to) {
        return Samples.mean(Samples.known(
                IntStream.rangeClosed(from, to).mapToDouble(values).toArray()));
    }
}
