package io.undercount.api;

import io.micronaut.http.HttpRequest;
import io.undercount.bulletin.internal.Edition;
import io.undercount.situation.internal.Request;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request's parameters. One that is misspelt is refused, since the answer would be to another question. */
record Parameters(Map<String, List<String>> given) {
    static Parameters of(HttpRequest<?> request, String... known) {
        Map<String, List<String>> given = request.getParameters().asMap();
        given.keySet().stream()
                .filter(name -> !List.of(known).contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw Problem.badRequest(
                            "there is no parameter " + name + "; there are " + String.join(", ", known));
                });
        return new Parameters(given);
    }

    /** Empty if it is not given. */
    String text(String name) {
        List<String> values = given.getOrDefault(name, List.of());
        return values.isEmpty() ? "" : values.get(values.size() - 1);
    }

    String required(String name) {
        if (text(name).isBlank()) {
            throw Problem.badRequest(name + " is missing");
        }
        return text(name);
    }

    @Nullable
    LocalDate date(String name) {
        try {
            return text(name).isEmpty() ? null : LocalDate.parse(text(name).matches("\\d{4}-.*") ? text(name) : "");
        } catch (DateTimeParseException e) {
            throw Problem.badRequest(name + " is a date such as 2020-05-28");
        }
    }

    int number(String name, int fallback, int most) {
        if (text(name).isEmpty()) {
            return fallback;
        }
        if (!text(name).matches("\\d{1,9}") || Integer.parseInt(text(name)) > most) {
            throw Problem.badRequest(name + " is a whole number up to " + most);
        }
        return Integer.parseInt(text(name));
    }

    <E extends Enum<E>> @Nullable E choice(String name, Class<E> type) {
        return text(name).isEmpty()
                ? null
                : Stream.of(type.getEnumConstants())
                        .filter(each -> each.name().equalsIgnoreCase(text(name)))
                        .findFirst()
                        .orElseThrow(() -> Problem.badRequest(name + " is one of " + List.of(type.getEnumConstants())));
    }

    /** The measure, the ages and the pathogen. */
    Request request() {
        return new Request(Edition.measure(text("measure")), text("age_group"), text("pathogen"));
    }
}
