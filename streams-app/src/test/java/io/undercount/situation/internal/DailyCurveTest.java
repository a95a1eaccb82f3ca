package io.undercount.situation.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.Inventory;
import java.time.LocalDate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DailyCurveTest {
    private static final int LAST_WEEK = 77;

    /** Twelve weeks that grow by 4% a day. */
    private static Curve rising(ObjIntConsumer<Inventory> change) {
        return DailyCurve.of(IntStream.range(0, LAST_WEEK + 7)
                .mapToObj(day -> {
                    Inventory row = new Inventory();
                    row.setDate(LocalDate.parse("2024-01-07").plusDays(day).toString());
                    row.setConfirmed(Math.rint(1000 * Math.pow(1.04, day)));
                    change.accept(row, day);
                    return row;
                })
                .toList());
    }

    private static ObjIntConsumer<Inventory> childMissingFrom(int first) {
        return (row, day) -> {
            row.setChildrenMissing(day < first ? 0 : 1);
            row.setConfirmed(row.getConfirmed() / (day < first ? 1 : 3));
        };
    }

    @Test
    void takesALateChildForNoFall() {
        Curve curve = rising(childMissingFrom(LAST_WEEK));

        assertThat(curve.latest().isLowerBound()).isTrue();
        assertThat(curve.trend()).isIn(Trend.UNKNOWN, Trend.RISING);
    }

    @Test
    void awaitsNoChildThatLeftLongAgo() {
        assertThat(rising(childMissingFrom(7)).latest().isLowerBound()).isFalse();
    }

    @Test
    void followsTheCompleteCountWhenSitesFallSilent() {
        Curve curve = rising((row, day) -> {
            row.setCoverage(day < LAST_WEEK ? 1 : 0.4);
            row.setComplete(row.getConfirmed());
            row.setCompleteLow(row.getConfirmed());
            row.setCompleteHigh(row.getConfirmed());
            row.setConfirmed(row.getCoverage() * row.getConfirmed());
        });

        assertThat(curve.trend()).isEqualTo(Trend.RISING);
    }
}
