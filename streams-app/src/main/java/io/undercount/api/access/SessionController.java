package io.undercount.api.access;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import io.micronaut.security.rules.SecurityRule;
import io.undercount.output.Rows;

/** Logging in. The cookie holds the credential itself, so any instance accepts it, and it lapses with it. */
@Controller("/api/v1/session")
@Secured(SecurityRule.IS_AUTHENTICATED)
final class SessionController {
    private final Access access;
    private final Credentials credentials;
    private final Entrance entrance;

    SessionController(Access access, Credentials credentials, Entrance entrance) {
        this.access = access;
        this.credentials = credentials;
        this.entrance = entrance;
    }

    @Get
    ObjectNode whoAmI(HttpRequest<?> request) {
        return Rows.JSON.<ObjectNode>valueToTree(Caller.of(request)).put("open", access.isOpen());
    }

    @Post(consumes = MediaType.ALL)
    HttpResponse<?> logIn(HttpRequest<?> request) {
        MutableHttpResponse<?> response = HttpResponse.ok(whoAmI(request));
        credentials.findToken(request).ifPresent(token -> response.header("Set-Cookie", cookie(token, request)));
        return response;
    }

    @Delete
    @Secured(SecurityRule.IS_ANONYMOUS)
    HttpResponse<?> logOut(HttpRequest<?> request) {
        return HttpResponse.noContent().header("Set-Cookie", cookie("", request) + "; Max-Age=0");
    }

    private String cookie(String token, HttpRequest<?> request) {
        boolean secure =
                entrance.tls() || request.getHeaders().getOrigin().orElse("").startsWith("https:");
        // With no Path, a browser sends it only to the API, wherever a proxy has put that.
        return Credentials.COOKIE + "=" + token + "; HttpOnly; SameSite=Strict" + (secure ? "; Secure" : "");
    }
}
