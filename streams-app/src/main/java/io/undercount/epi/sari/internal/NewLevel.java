package io.undercount.epi.sari.internal;

/**
 * A lasting change in a series' ordinary level that the data themselves showed.
 *
 * @param start the first of the weeks that showed it
 * @param recognised the last of them; the expectation follows it from the week after
 * @param factor the new level over the one before
 */
public record NewLevel(int start, int recognised, double factor, Kind kind) {

    /** What the weeks looked like. */
    public enum Kind {
        /** The usual season, at another height. */
        STEP,
        /** The height from before the last step. */
        RETURN,
        /** A steady rise or fall through the whole history, steeper than the fit had dared to assume. */
        TREND,
        /** Lower and far steadier than a short history before them, which was then an epidemic's. */
        CALM
    }

    @SuppressWarnings("EnumOrdinal") // A checkpoint does not outlast the process.
    void save(FoldState state) {
        state.put(start, recognised, factor, kind.ordinal());
    }

    @SuppressWarnings("EnumOrdinal")
    static NewLevel restore(FoldState state) {
        return new NewLevel(state.integer(), state.integer(), state.real(), Kind.values()[state.integer()]);
    }
}
