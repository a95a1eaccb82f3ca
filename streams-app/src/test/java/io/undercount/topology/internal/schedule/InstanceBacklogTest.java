package io.undercount.topology.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.topology.internal.store.DirtySubjects.Stage;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class InstanceBacklogTest {
    private final InstanceBacklog backlog = new InstanceBacklog();

    private void analyse(Stage stage, long from, long millis) {
        backlog.noteTime(stage, TimeUnit.MILLISECONDS.toNanos(millis), from);
    }

    @Test
    void takesASlowAnalysisForNoPauseInTheReports() {
        analyse(Stage.REPORTED, 0, 0);
        analyse(Stage.BACKGROUND, 10, 400);

        assertThat(backlog.isBackgroundResting(410)).isTrue();
        assertThat(backlog.isBackgroundResting(650)).isTrue();
        assertThat(backlog.isBackgroundResting(651)).isFalse();
    }

    @Test
    void seesAPauseAtLastThoughOtherAnalysesGoOn() {
        analyse(Stage.REPORTED, 0, 0);
        for (long now = 0; now < 2_000; now += 100) {
            analyse(Stage.FOLLOWER, now, 100);
        }

        assertThat(backlog.isBusy(1_251)).isFalse();
    }

    @Test
    void countsAnewFromEachReport() {
        analyse(Stage.REPORTED, 0, 0);
        analyse(Stage.BACKGROUND, 0, 400);
        analyse(Stage.REPORTED, 400, 0);

        assertThat(backlog.isBusy(650)).isTrue();
        assertThat(backlog.isBusy(651)).isFalse();
    }
}
