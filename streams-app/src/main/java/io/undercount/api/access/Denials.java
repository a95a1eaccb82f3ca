package io.undercount.api.access;

import io.micronaut.context.annotation.Replaces;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import io.micronaut.security.authentication.Authentication;
import io.micronaut.security.authentication.AuthorizationException;
import io.micronaut.security.authentication.DefaultAuthorizationExceptionHandler;
import io.undercount.api.Problems;
import jakarta.inject.Singleton;

/** Words a refusal, and never repeats what was shown. */
@Singleton
@Replaces(DefaultAuthorizationExceptionHandler.class)
final class Denials implements ExceptionHandler<AuthorizationException, HttpResponse<?>> {
    @Override
    @SuppressWarnings("rawtypes")
    public HttpResponse<?> handle(HttpRequest request, AuthorizationException denial) {
        Authentication caller = denial.getAuthentication();
        return caller == null
                ? Problems.of(HttpStatus.UNAUTHORIZED, "the key or token is missing, wrong or expired")
                        .header("WWW-Authenticate", "Bearer realm=\"undercount\"")
                : Problems.of(HttpStatus.FORBIDDEN, caller.getName() + " lacks the role for this");
    }
}
