package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/** A child process, with its output in files. */
final class Program implements AutoCloseable {
    static final Path INSTALLED = Needs.ROOT.resolve("streams-app/target/dist/undercount");
    static final String JAVA = System.getProperty("java.home") + "/bin/java";

    private final Process process;
    private final Path out = Scratch.file("out.txt", "");
    private final Path err = Scratch.file("err.txt", "");

    /** How a program ended. */
    record Ended(int code, String out, String err) {
        Ended succeeded() {
            assertThat(code).as(err).isZero();
            return this;
        }

        JsonNode json() {
            return Json.parse(out);
        }
    }

    Program(String input, Map<String, String> environment, List<?> command) {
        ProcessBuilder builder = new ProcessBuilder(
                        command.stream().map(String::valueOf).toList())
                .directory(out.getParent().toFile())
                .redirectInput(Scratch.file("in.txt", input).toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("UNDERCOUNT_"));
        // These processes are short-lived, and start much sooner without the optimising compiler.
        builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        builder.environment().put("XDG_CONFIG_HOME", out.getParent().toString());
        builder.environment().putAll(environment);
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Program start(Object... command) {
        return new Program("", Map.of(), List.of(command));
    }

    static Program undercount(Object... arguments) {
        return start(Stream.concat(Stream.of(INSTALLED.resolve("bin/undercount")), Stream.of(arguments))
                .toArray());
    }

    Ended end() {
        awaitOrKill(() -> !process.isAlive(), Duration.ofMillis(20));
        return new Ended(process.exitValue(), out(), err());
    }

    String out() {
        return Scratch.read(out);
    }

    String err() {
        return Scratch.read(err);
    }

    long pid() {
        return process.pid();
    }

    /** Waits for a condition, and fails with the log if the program ends first. */
    void awaitThat(Callable<Boolean> condition) {
        awaitOrKill(() -> !process.isAlive() || condition.call(), Duration.ofMillis(100));
        assertThat(process.isAlive()).as(err()).isTrue();
    }

    private void awaitOrKill(Callable<Boolean> condition, Duration interval) {
        try {
            await().pollInterval(interval).until(condition);
        } catch (ConditionTimeoutException e) {
            kill();
            throw new AssertionError("waited in vain; the log has: " + err(), e);
        }
    }

    void signal(String name) {
        start("sh", "-c", "kill -" + name + " " + pid()).end().succeeded();
    }

    /** As {@code kill -9}. */
    void kill() {
        // A script would leave the service that it had started.
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    /** As {@code kill}. */
    @Override
    public void close() {
        process.destroy();
        end();
    }
}
