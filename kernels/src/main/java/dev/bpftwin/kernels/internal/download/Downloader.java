package dev.bpftwin.kernels.internal.download;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.image.Limited;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Fetches a URL as curl would: through the environment's proxy, with the URL's password, and following redirects. */
public final class Downloader {
    private static final int PATIENCE_MILLIS = 60_000;
    private static final int MAX_REDIRECTS = 8;
    private static final int ATTEMPTS = 3;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final int TOO_MANY_REQUESTS = 429;
    private static final String AUTHORIZATION = "Authorization";

    private final Proxies proxies;

    /** A server's answer that is neither the file nor a way to it. */
    public static final class Refused extends IOException {
        private static final long serialVersionUID = 1;

        private final int status;
        private final String challenge;

        Refused(int status, String challenge) {
            super("the server answered " + status);
            this.status = status;
            this.challenge = challenge;
        }

        /** Returns how the server wants to be logged in to, if that is what it lacks. */
        public Optional<String> challenge() {
            return status == HttpURLConnection.HTTP_UNAUTHORIZED ? Optional.of(challenge) : Optional.empty();
        }
    }

    /** Takes its proxies from these variables. */
    public Downloader(Map<String, String> environment) {
        proxies = new Proxies(environment);
    }

    public void fetch(String url, Path to, long limit) throws IOException {
        fetch(url, Map.of(), to, limit);
    }

    /**
     * Saves a file of up to {@code limit} bytes. What may be a passing fault is tried again.
     *
     * @throws KernelUnavailableException whose cause is a {@link FileNotFoundException} if there is no such file
     * @throws IOException if it cannot be written
     */
    public void fetch(String url, Map<String, String> headers, Path to, long limit) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try (InputStream in = open(URI.create(url), headers)) {
                Limited.copy(in, to, limit);
                return;
            } catch (UncheckedIOException e) {
                throw e.getCause();
            } catch (IOException | IllegalArgumentException | BadInputException e) {
                if (attempt == ATTEMPTS || !mayPass(e) || !pause(attempt)) {
                    throw new KernelUnavailableException(
                            Urls.withoutPassword("cannot fetch " + url + ": " + cause(e)), e);
                }
            }
        }
    }

    private static boolean mayPass(Exception fault) {
        return fault instanceof Refused refused
                ? refused.status >= HttpURLConnection.HTTP_INTERNAL_ERROR || refused.status == TOO_MANY_REQUESTS
                : fault instanceof SocketException && !(fault instanceof ConnectException);
    }

    private static boolean pause(int attempt) {
        try {
            Thread.sleep(FIRST_PAUSE.toMillis() * attempt * attempt);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static String cause(Exception fault) {
        if (fault instanceof FileNotFoundException) {
            return "not found";
        } else if (fault instanceof BadInputException) {
            return "larger than it should be";
        }
        return fault instanceof Refused ? String.valueOf(fault.getMessage()) : fault.toString();
    }

    private InputStream open(URI first, Map<String, String> givenHeaders) throws IOException {
        if (Urls.isFile(first.toString())) {
            try {
                return Files.newInputStream(Path.of(first));
            } catch (NoSuchFileException e) {
                throw new FileNotFoundException(e.getMessage());
            }
        }
        Map<String, String> headers = new HashMap<>(givenHeaders);
        Urls.basicLogin(first).ifPresent(login -> headers.putIfAbsent(AUTHORIZATION, login));
        URI uri = first;
        for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
            HttpURLConnection connection = proxies.open(uri);
            connection.setConnectTimeout(PATIENCE_MILLIS);
            connection.setReadTimeout(PATIENCE_MILLIS);
            connection.setInstanceFollowRedirects(false);
            headers.forEach(connection::setRequestProperty);
            int status = connection.getResponseCode();
            if (status == HttpURLConnection.HTTP_OK) {
                return connection.getInputStream();
            }
            String location = connection.getHeaderField("Location");
            String challenge = Objects.requireNonNullElse(connection.getHeaderField("WWW-Authenticate"), "");
            connection.disconnect();
            if (status == HttpURLConnection.HTTP_NOT_FOUND || status == HttpURLConnection.HTTP_GONE) {
                throw new FileNotFoundException(uri.getPath());
            } else if (status / 100 != 3 || location == null) {
                throw new Refused(status, challenge);
            }
            URI next = Urls.follow(uri, location);
            if (!Urls.keepsLogin(uri, next)) {
                headers.remove(AUTHORIZATION);
            }
            uri = next;
        }
        throw new IOException("too many redirects");
    }
}
