package io.undercount.api.internal.situation;

import io.undercount.api.view.ResultView;
import io.undercount.schemas.internal.HeapShare;
import io.undercount.situation.internal.Request;
import io.undercount.topology.internal.BackgroundTask;
import java.util.concurrent.TimeUnit;

/** Makes the usual overview once results have settled, so that its first reader does not wait for thousands of regions. */
public record OverviewWarmer(ResultView view, Overviews overviews) implements BackgroundTask.Work {
    private static final long QUIET_MS = 2_000;

    /** It rests for so many times as long as it has worked. */
    private static final int REST = 4;

    /** Fewer regions take no time to speak of. */
    private static final int LEAST_REGIONS = 300;

    @Override
    public void run() throws InterruptedException {
        long warmed = -1;
        while (true) {
            long version = view.versions().ofAll();
            Thread.sleep(QUIET_MS);
            if (version != warmed && version == view.versions().ofAll() && view.isWhole()) {
                long start = System.nanoTime();
                int regions = view.results().regions().size();
                // In a heap that is nearly full, only a reader is reason enough to hold every region's status.
                if (regions >= LEAST_REGIONS && regions <= HeapShare.mostRegions() / 3) {
                    overviews.of(new Request(null, "", ""), null);
                }
                warmed = version;
                TimeUnit.NANOSECONDS.sleep(REST * (System.nanoTime() - start));
            }
        }
    }
}
