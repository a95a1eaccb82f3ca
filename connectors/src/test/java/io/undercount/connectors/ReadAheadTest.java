package io.undercount.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.undercount.connectors.internal.ReadAhead;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Items of 64 kB, so that sixteen are read alone, and two in each batch. */
class ReadAheadTest {
    private final AtomicInteger read = new AtomicInteger();
    private final List<Integer> seen = new ArrayList<>();

    private ReadAhead<Integer> items(int count, boolean fails) {
        return new ReadAhead<>(
                () -> {
                    if (read.get() == count && fails) {
                        throw new IOException("cut short");
                    }
                    return read.get() == count ? null : read.getAndIncrement();
                },
                item -> 64 << 10);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 15, 16, 17, 18, 101})
    void givesEveryItemInOrderBeforeTheEndOrAFault(int count) throws IOException {
        List<Integer> all = IntStream.range(0, count).boxed().toList();
        items(count, false).forEach(seen::add);
        assertThat(seen).isEqualTo(all);
        read.set(0);
        seen.clear();
        assertThatThrownBy(() -> items(count, true).forEach(seen::add))
                .isInstanceOf(IOException.class)
                .hasMessage("cut short");
        assertThat(seen).isEqualTo(all);
    }

    @Test
    void raisesNoFaultThatLiesPastWhereTheVisitorStops() throws IOException {
        items(21, true).forEach(item -> seen.add(item) && item < 20);
        assertThat(seen).hasSize(21);
    }

    @Test
    void namesTheLinesOfALongFile() {
        String text = IntStream.range(0, 30_000)
                .mapToObj(i -> "R" + i + ",2024-03-01," + (i == 29_000 ? "x" : i) + "\n")
                .collect(Collectors.joining("", "region,date,new_cases\n", ""));
        Read read = Read.of(Feed.CASES, text);
        assertThat(read.reports()).hasSize(29_999);
        assertThat(read.reasons()).singleElement().asString().startsWith("f:29002 ");
        assertThatThrownBy(() -> Read.of(Feed.CASES, text + "\"A\"B,2024-03-01,1\n"))
                .hasMessageContaining("f:30002: a quotation mark");
    }
}
