package dev.bpftwin.kernels.internal.oci;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.download.Downloader;
import dev.bpftwin.kernels.internal.download.Urls;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fetches from one repository of a registry, and logs in when it is asked to. */
final class Registry {
    private static final String AUTHORIZATION = "Authorization";
    private static final Pattern LOOPBACK = Pattern.compile("(localhost|127(\\.\\d+){3})(:\\d+)?");
    private static final String MANIFEST_TYPES = String.join(
            ", ",
            "application/vnd.oci.image.index.v1+json",
            "application/vnd.oci.image.manifest.v1+json",
            "application/vnd.docker.distribution.manifest.list.v2+json",
            "application/vnd.docker.distribution.manifest.v2+json");

    private final OciReference image;
    private final Map<String, String> environment;
    private final Downloader downloader;
    private final String root;
    private final Map<String, String> headers = new HashMap<>(Map.of("Accept", MANIFEST_TYPES));

    Registry(OciReference image, Map<String, String> environment) {
        this.image = image;
        this.environment = environment;
        downloader = new Downloader(environment);
        root = (LOOPBACK.matcher(image.registry()).matches() ? "http://" : "https://") + image.registry() + "/v2/"
                + image.path() + "/";
    }

    void fetch(String path, Path to, long limit) throws IOException {
        try {
            downloader.fetch(root + path, headers, to, limit);
        } catch (KernelUnavailableException e) {
            if (!(e.getCause() instanceof Downloader.Refused refused)
                    || refused.challenge().isEmpty()) {
                throw e;
            }
            headers.put(AUTHORIZATION, answer(refused.challenge().get(), to).orElseThrow(() -> e));
            downloader.fetch(root + path, headers, to, limit);
        }
    }

    /** Even a public image takes a token, which anyone is given. */
    private Optional<String> answer(String challenge, Path scratch) throws IOException {
        Optional<String> realm = parameter(challenge, "realm");
        if (!challenge.regionMatches(true, 0, "Bearer", 0, "Bearer".length()) || realm.isEmpty()) {
            return storedLogin();
        }
        try {
            String url =
                    Urls.follow(URI.create(root), realm.get()) + (realm.get().contains("?") ? "&" : "?")
                            + "scope=" + encoded("repository:" + image.path() + ":pull")
                            + parameter(challenge, "service")
                                    .map(service -> "&service=" + encoded(service))
                                    .orElse("");
            downloader.fetch(
                    url,
                    storedLogin().map(login -> Map.of(AUTHORIZATION, login)).orElse(Map.of()),
                    scratch,
                    Manifest.MAX_BYTES);
            JsonNode reply = Manifest.json(Files.readAllBytes(scratch));
            return Optional.of("Bearer "
                    + reply.path("token").asText(reply.path("access_token").asText()));
        } catch (IOException | BadInputException e) {
            throw new KernelUnavailableException("cannot log in to " + image.registry() + ": " + e.getMessage(), e);
        }
    }

    /** Returns what {@code docker login} stored, unless it left that to a helper program. */
    private Optional<String> storedLogin() {
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        try {
            Path file = Path.of(environment.getOrDefault("DOCKER_CONFIG", home + "/.docker"), "config.json");
            String login = Manifest.json(Files.readAllBytes(file))
                    .path("auths")
                    .path(image.registry())
                    .path("auth")
                    .asText();
            return login.isEmpty() ? Optional.empty() : Optional.of("Basic " + login);
        } catch (IOException | BadInputException e) {
            return Optional.empty();
        }
    }

    private static Optional<String> parameter(String challenge, String name) {
        Matcher value = Pattern.compile("\\b" + name + "=\"([^\"]*)\"").matcher(challenge);
        return value.find() ? Optional.of(value.group(1)) : Optional.empty();
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }
}
