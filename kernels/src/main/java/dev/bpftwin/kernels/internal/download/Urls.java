package dev.bpftwin.kernels.internal.download;

import dev.bpftwin.kernel.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a mirror's URL may be, and where a server may send a download on to. */
public final class Urls {
    private static final Pattern MIRROR = Pattern.compile("(?i)(?:https?://[^/\\s]|file:/)\\S*");

    private Urls() {}

    /** Checks a mirror's URL, and returns it without a last slash. */
    public static String mirror(String url) {
        if (!MIRROR.matcher(url).matches()) {
            throw new BadInputException(
                    "the mirror '" + withoutPassword(url) + "' is not an http:, https: or file: URL");
        }
        return url.replaceFirst("/+$", "");
    }

    public static String withoutPassword(String text) {
        return text.replaceAll("://[^/\\s]*@", "://");
    }

    public static boolean isFile(String url) {
        return url.regionMatches(true, 0, "file:", 0, "file:".length());
    }

    /** Resolves a place that a server named. It may lead to https, but never away from it, nor to this machine's files. */
    public static URI follow(URI from, String place) throws IOException {
        URI next;
        try {
            next = from.resolve(place);
        } catch (IllegalArgumentException e) {
            throw new IOException("it leads to something that is not a URL", e);
        }
        if (!"https".equalsIgnoreCase(next.getScheme()) && !from.getScheme().equalsIgnoreCase(next.getScheme())) {
            throw new IOException("it leads from " + from.getScheme() + ": to " + next.getScheme() + ":");
        }
        return next;
    }

    /** A password goes to its own server alone, which may move to https. */
    static boolean keepsLogin(URI from, URI to) {
        return Objects.equals(from.getHost(), to.getHost())
                && (from.getPort() == to.getPort() || !from.getScheme().equalsIgnoreCase(to.getScheme()));
    }

    static Optional<String> basicLogin(URI uri) {
        return Optional.ofNullable(uri.getUserInfo())
                .map(login -> "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)));
    }
}
