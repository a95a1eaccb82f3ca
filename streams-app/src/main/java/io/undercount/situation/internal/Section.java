package io.undercount.situation.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a page or of the bulletin, already worded. Both show the same sections, and add only their markup. */
public record Section(String id, String heading, List<Block> blocks) {
    /** A sentence, perhaps with regions after it; or a table. {@code more} is empty, or says how many regions are not named. */
    public record Block(
            Style style, String text, List<Link> links, String more, List<String> headings, List<List<Cell>> rows) {
        static Block of(Style style, String text) {
            return new Block(style, text, List.of(), "", List.of(), List.of());
        }

        static Block line(String text) {
            return of(Style.LINE, text);
        }

        static Block note(String text) {
            return of(Style.NOTE, text);
        }

        static Block table(List<String> headings, List<List<Cell>> rows) {
            return new Block(Style.TABLE, "", List.of(), "", headings, rows);
        }
    }

    /** How a block is set. */
    public enum Style {
        LINE,
        NOTE,
        WARNING,
        TABLE
    }

    /** A region, and perhaps the alert that it is named for. */
    public record Link(String text, String region, @Nullable String alert) {}

    /** A value, and smaller words below it. */
    public record Cell(String text, String small, boolean strong) {
        public static final Cell NONE = of("–");

        static Cell of(String text) {
            return new Cell(text, "", false);
        }

        static Cell of(String text, String small) {
            return new Cell(text, small, false);
        }
    }

    /** One of the figures at the top. */
    public record Tile(String label, String value, String note) {}
}
