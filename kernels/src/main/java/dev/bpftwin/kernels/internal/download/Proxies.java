package dev.bpftwin.kernels.internal.download;

import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code http_proxy}, {@code https_proxy} and {@code no_proxy}. Without them, the JVM's own settings apply. */
record Proxies(Map<String, String> environment) {
    private static final int USUAL_PORT = 80;

    HttpURLConnection open(URI uri) throws IOException {
        if (uri.getHost() == null) {
            throw new IOException("it names no host");
        }
        Optional<URI> proxy = variable(uri.getScheme().toLowerCase(Locale.ROOT) + "_proxy")
                .filter(unused -> !isExempt(uri.getHost().toLowerCase(Locale.ROOT)))
                .map(url -> URI.create(url.contains("://") ? url : "http://" + url));
        if (proxy.isEmpty()) {
            return (HttpURLConnection) uri.toURL().openConnection();
        }
        int port = proxy.get().getPort() < 0 ? USUAL_PORT : proxy.get().getPort();
        HttpURLConnection connection = (HttpURLConnection) uri.toURL()
                .openConnection(new Proxy(
                        Proxy.Type.HTTP, new InetSocketAddress(proxy.get().getHost(), port)));
        Optional.ofNullable(proxy.get().getUserInfo())
                .ifPresent(login -> connection.setAuthenticator(new Login(login)));
        return connection;
    }

    private boolean isExempt(String host) {
        return variable("no_proxy").stream()
                .flatMap(list -> Stream.of(list.toLowerCase(Locale.ROOT).split("[,\\s]+", -1)))
                .map(name -> name.replaceFirst("^\\*?\\.", ""))
                .anyMatch(name -> name.equals("*") || host.equals(name) || host.endsWith("." + name));
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(environment.getOrDefault(name, environment.get(name.toUpperCase(Locale.ROOT))))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }

    private static final class Login extends Authenticator {
        private final String[] parts;

        Login(String login) {
            parts = login.split(":", 2);
        }

        @Override
        protected @Nullable PasswordAuthentication getPasswordAuthentication() {
            return getRequestorType() == RequestorType.PROXY
                    ? new PasswordAuthentication(parts[0], (parts.length > 1 ? parts[1] : "").toCharArray())
                    : null;
        }
    }
}
