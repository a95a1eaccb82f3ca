package io.undercount.topology.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Rejected;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegionLimitTest {
    @Test
    void setsAsideNewRegionsPastItsShareAndNoOthers() {
        List<Rejected> rejects = new ArrayList<>();
        RegionLimit limit = new RegionLimit(() -> List.of(Subject.region("Old").key()), 10, 4, rejects::add);

        List<String> taken = Stream.of("A", "B", "C", "Old", "A")
                .filter(name -> limit.admits(Subject.region(name).key() + "chunk"))
                .peek(name -> limit.add(Subject.region(name).key()))
                .toList();

        assertThat(taken).containsExactly("A", "B", "Old", "A");
        assertThat(limit.admits(new Subject(Subject.Kind.CASE, "17").key() + "case/"))
                .isTrue();
        assertThat(rejects).extracting(Rejected::getPlace).containsExactly("the reports of C");
    }
}
