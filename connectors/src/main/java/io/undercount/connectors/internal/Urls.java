package io.undercount.connectors.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Addresses as browsers and servers write them, which is more freely than {@link URI} takes. */
public final class Urls {
    private static final Pattern ILLEGAL =
            Pattern.compile("[^\\p{Alnum}._~:/?#\\[\\]@!$&'()*+,;=%-]|%(?!\\p{XDigit}{2})");

    private Urls() {}

    /** Throws an {@link IllegalArgumentException} if it is no address even so. */
    public static URI of(String text) {
        return URI.create(ILLEGAL.matcher(text.strip())
                .replaceAll(illegal -> URLEncoder.encode(illegal.group(), UTF_8).replace("+", "%20")));
    }

    /** By RFC 3986. A password goes on only to the origin that it was given for. */
    public static URI resolve(URI base, String reference) {
        URI url = reference.startsWith("?") ? of(withoutQuery(base) + reference) : base.resolve(of(reference));
        return base.getRawUserInfo() == null || url.getRawUserInfo() != null || !haveOneOrigin(base, url)
                ? url
                : URI.create(url.toString()
                        .replaceFirst("//", Matcher.quoteReplacement("//" + base.getRawUserInfo() + "@")));
    }

    public static boolean haveOneOrigin(URI one, URI other) {
        return one.getHost() != null
                && one.getHost().equalsIgnoreCase(other.getHost())
                && one.getScheme().equalsIgnoreCase(other.getScheme())
                && portOf(one) == portOf(other);
    }

    private static int portOf(URI url) {
        return url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
    }

    private static String withoutQuery(URI url) {
        return url.toString().replaceFirst("(?s)[?#].*", "");
    }

    private static Stream<String> pairs(URI url) {
        return Stream.of(requireNonNullElse(url.getRawQuery(), "").split("&", -1))
                .filter(pair -> !pair.isEmpty());
    }

    private static boolean isOf(String pair, String name) {
        return pair.replace("%24", "$").startsWith(name + "=");
    }

    /** Still escaped. */
    public static Optional<String> parameter(URI url, String name) {
        return pairs(url)
                .filter(pair -> isOf(pair, name))
                .map(pair -> pair.substring(pair.indexOf('=') + 1))
                .findFirst();
    }

    public static URI with(URI url, String name, Object value) {
        return URI.create(Stream.concat(pairs(url).filter(pair -> !isOf(pair, name)), Stream.of(name + "=" + value))
                .collect(Collectors.joining("&", withoutQuery(url) + "?", "")));
    }
}
