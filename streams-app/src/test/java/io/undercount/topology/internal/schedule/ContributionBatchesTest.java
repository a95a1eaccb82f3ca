package io.undercount.topology.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.topology.internal.Outgoing;
import io.undercount.topology.internal.SubjectMessage;
import io.undercount.topology.internal.Wiring;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class ContributionBatchesTest {
    private static final String PARENT = "REGION/Land/";

    private final ContributionBatches receiver = new ContributionBatches(0, 1);

    /** Returns the sending task's batches. Its sender is twice its number. */
    private ContributionBatches contribute(int task, boolean more, long now) {
        Record<String, Outgoing> record = new Record<>(PARENT + "child", new Outgoing(Wiring.CONTRIBUTIONS, null), now);
        ContributionBatches sender = new ContributionBatches(task, 1);
        sender.mark(record, false, more);
        receiver.received(PARENT, record.headers(), now);
        return sender;
    }

    @Test
    void holdsAParentUntilEverySenderHasEnded() {
        contribute(1, false, 0);
        contribute(2, false, 0);

        receiver.ended(2);
        assertThat(receiver.mustWait(PARENT, 1)).isTrue();
        receiver.ended(4);
        assertThat(receiver.mustWait(PARENT, 1)).isFalse();
    }

    @Test
    void waitsForNoLaterBatchButNeverSumsHalfAChild() {
        contribute(1, false, 0);
        receiver.ended(2);

        contribute(1, true, 1);
        assertThat(receiver.mustWait(PARENT, 1)).isTrue();
        contribute(1, false, 1);
        assertThat(receiver.mustWait(PARENT, 1)).isFalse();
    }

    @Test
    void givesUpOnASenderThatHasGone() {
        contribute(1, true, 0);

        assertThat(receiver.mustWait(PARENT, 9_999)).isTrue();
        assertThat(receiver.mustWait(PARENT, 10_000)).isFalse();
    }

    @Test
    void endsABatchWhenNoTaskOfTheInstanceHasOlderReportsWaiting() {
        ContributionBatches sender = contribute(1, false, 100);
        InstanceBacklog backlog = new InstanceBacklog();
        List<String> marks = new ArrayList<>();

        backlog.set(5, new InstanceBacklog.OfTask(90, Long.MAX_VALUE, 0));
        sender.end(backlog, marks::add);
        assertThat(marks).isEmpty();
        backlog.set(5, new InstanceBacklog.OfTask(101, 0, 1));
        sender.end(backlog, marks::add);
        assertThat(marks).containsExactly(SubjectMessage.batchEndKey(0, 2));
    }
}
