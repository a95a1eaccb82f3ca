package io.undercount.epi.stats.internal;

/** Where an error comes from, which says how far weeks and places share it. */
public enum ErrorSource {
    /** Which patients were tested, or which cases fell to silent sites. */
    SAMPLING(0, 0),
    /** A series' nowcasts share their factors, and a holiday or full hospitals delay many places at once. */
    DELAY(1, 0.25),
    /** The size of the sites that are silent, which stays while they do. */
    SITES(0.99, 0),
    /** What an ordinary week would have brought: its own noise, the course of its season, and the fitted curve. */
    WEEK(0, 0.25),
    SEASON(0.9, 0.5),
    CURVE(1, 0.5),
    /** The changes of the share of infections that is reported. */
    SHARE(0.9, 0.25),
    /** The fatality, and the biases of surveys. Places differ in those, and also share their assumptions. */
    LEVEL(1, 0.5),
    /** An estimate that may be nothing at all. These never cancel, since none can be below zero. */
    DOUBT(1, 1);

    /** The correlation of one week's error with the next one's. */
    public final double acrossWeeks;

    /** That of two places' errors, unless their sum shows it. */
    public final double acrossPlaces;

    ErrorSource(double acrossWeeks, double acrossPlaces) {
        this.acrossWeeks = acrossWeeks;
        this.acrossPlaces = acrossPlaces;
    }
}
