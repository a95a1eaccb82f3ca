package io.undercount.api;

import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.undercount.topology.Pipeline;
import jakarta.inject.Singleton;
import java.util.Map;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** The service is up once Kafka Streams has restored its stores and the results can be queried. */
@Singleton
final class ServiceHealth implements HealthIndicator {
    private final Pipeline pipeline;
    private final ResultView view;

    ServiceHealth(Pipeline pipeline, ResultView view) {
        this.pipeline = pipeline;
        this.view = view;
    }

    @Override
    public Publisher<HealthResult> getResult() {
        return Mono.just(HealthResult.builder("undercount")
                .status(pipeline.isUp() && view.isWhole() ? HealthStatus.UP : HealthStatus.DOWN)
                .details(Map.of("streams", pipeline.state().name(), "results", view.isWhole() ? "whole" : "loading"))
                .build());
    }
}
