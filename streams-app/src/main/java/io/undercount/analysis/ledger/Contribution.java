package io.undercount.analysis.ledger;

/**
 * What the analysis of one subject passes to another, such as a region's series to its parent. It stands until its
 * sender changes or withdraws it.
 *
 * @param name unique among the contributions to that subject, and always from the same sender
 */
@SuppressWarnings("ArrayRecordComponent")
public record Contribution(Subject to, String name, byte[] value) {

    public String key() {
        return to.key() + name;
    }
}
