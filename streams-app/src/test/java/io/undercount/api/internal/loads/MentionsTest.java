package io.undercount.api.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MentionsTest {
    @Test
    void leavesTheLinesOfARegionWhoseNameHoldsTheErasedOne() {
        assertThat(new Mentions("North", Stream.of("North", "North East", "Northumbria"))
                        .without(List.of(
                                "North 2020-W01: 1 to 2",
                                "North East 2020-W01: 3 to 4",
                                "Northumbria: 5",
                                "'North East' resembles 'North'")))
                .containsExactly("North East 2020-W01: 3 to 4", "Northumbria: 5");
    }
}
