package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.undercount.avro.SariReport;
import io.undercount.schemas.EpiWeek;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;

/** Revises a country's last weeks through any instance, and checks that no answer is partial meanwhile. */
final class Traffic implements AutoCloseable {
    private final Country country;
    private final List<Served> instances;
    private final long seed;
    private final List<SariReport> acknowledged = new CopyOnWriteArrayList<>();
    private final List<Integer> answerSizes = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newFixedThreadPool(2);
    private final List<Future<?>> running = new ArrayList<>();
    private volatile boolean finishing;

    Traffic(Country country, List<Served> instances, long seed) {
        this.country = country;
        this.instances = instances;
        this.seed = seed;
    }

    void start() {
        running.add(threads.submit(this::feed));
        running.add(threads.submit(this::ask));
    }

    private void feed() {
        Random random = new Random(seed);
        while (!finishing) {
            List<SariReport> revisions = random.ints(0, country.series())
                    .distinct()
                    .limit(8)
                    .mapToObj(series -> revision(series, random))
                    .toList();
            String file =
                    revisions.stream().map(Country::line).collect(Collectors.joining("\n", Country.HEADER + "\n", ""));
            // As a feeder would: again until it is acknowledged, and then never again.
            await().until(() ->
                    tryAny(random, "POST", "/api/v1/feeds/sari", file).isPresent());
            acknowledged.addAll(revisions);
        }
    }

    private SariReport revision(int series, Random random) {
        SariReport report = country.report(series, country.weeks() - 4 + random.nextInt(8));
        report.setTotal(report.getConfirmed() + random.nextLong(2 * report.getTotal() + 2));
        report.setReportedAt(report.getReportedAt().plusMillis(acknowledged.size() + 1));
        return report;
    }

    private void ask() {
        Random random = new Random(seed + 1);
        SariReport old = country.report(0, 100);
        while (!finishing) {
            tryAny(random, "GET", "/api/v1/sari-weeks?week=" + new EpiWeek(old.getEpiYear(), old.getEpiWeek()), "")
                    .ifPresent(rows -> answerSizes.add(Json.parse(rows).size()));
            Utils.sleep(500);
        }
    }

    private Optional<String> tryAny(Random random, String method, String path, String body) {
        try {
            HttpResponse<String> response =
                    instances.get(random.nextInt(instances.size())).request(method, path, body);
            assertThat(response.statusCode()).as(response.body()).isIn(200, 503);
            return response.statusCode() == 200 ? Optional.of(response.body()) : Optional.empty();
        } catch (CompletionException unreachable) {
            return Optional.empty();
        }
    }

    void awaitProgress() {
        int before = acknowledged.size();
        await().until(() -> acknowledged.size() > before + 40 || running.get(0).isDone());
    }

    /** Returns what was acknowledged. */
    List<SariReport> finish() throws Exception {
        finishing = true;
        for (Future<?> thread : running) {
            thread.get();
        }
        assertThat(answerSizes).containsOnly(country.series());
        return acknowledged;
    }

    @Override
    public void close() {
        finishing = true;
        threads.shutdownNow();
    }
}
