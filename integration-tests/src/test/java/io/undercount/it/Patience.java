package io.undercount.it;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** How long any test waits. The limit only ends a hang: a busy machine can make a step of one minute take four. */
final class Patience {
    static final int MINUTES = 8;
    static final Duration LIMIT = Duration.ofSeconds(Long.getLong("patience.seconds", 60L * MINUTES));

    private Patience() {}

    static ConditionFactory await() {
        return Awaitility.await().atMost(LIMIT);
    }
}
