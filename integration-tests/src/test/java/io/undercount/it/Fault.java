package io.undercount.it;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIf;

/** Marks a test that kills or overloads the service. It takes minutes, so a plain {@code mvn verify} skips it. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIf(value = "io.undercount.it.Needs#runsFaults", disabledReason = "takes minutes; -Dfaults.seed=1 runs it")
@interface Fault {}
