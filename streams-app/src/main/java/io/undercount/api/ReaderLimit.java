package io.undercount.api;

import io.micronaut.core.order.Ordered;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.filter.FilterContinuation;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.undercount.schemas.internal.HeapShare;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Lets only as many answers be made at once as the heap has room for. Other readers wait their turn, or are told to come back. */
@ServerFilter("/api/**")
final class ReaderLimit implements Ordered {
    private static final long BYTES_OF_AN_ANSWER = 32 << 20;
    private static final int PATIENCE_SECONDS = 20;
    /** Each that waits holds a thread. */
    private static final int MOST_WAITING = 256;

    private static final Set<String> CHEAP = Set.of("/api/v1/session", "/api/v1/alerts/stream");

    private final Semaphore turns =
            new Semaphore((int) Math.max(2, HeapShare.ANSWERS.bytes() / BYTES_OF_AN_ANSWER), true);

    @RequestFilter
    @ExecuteOn(TaskExecutors.BLOCKING)
    HttpResponse<?> inTurn(HttpRequest<?> request, FilterContinuation<MutableHttpResponse<?>> answer)
            throws InterruptedException {
        if ((request.getMethod() != HttpMethod.GET && request.getMethod() != HttpMethod.HEAD)
                || CHEAP.contains(request.getPath())) {
            return answer.proceed();
        }
        if (turns.getQueueLength() >= MOST_WAITING || !turns.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            return Problems.of(HttpStatus.SERVICE_UNAVAILABLE, "too many are reading at once; ask again");
        }
        try {
            return answer.proceed();
        } finally {
            turns.release();
        }
    }

    /** After the check of credentials, so that strangers take no turn. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
