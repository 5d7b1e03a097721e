package dev.bpftwin.kernels;

import static dev.bpftwin.kernels.FakeKernels.bytes;
import static dev.bpftwin.kernels.Server.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bpftwin.kernels.internal.download.Downloader;
import dev.bpftwin.kernels.internal.download.Urls;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloaderTest {
    @TempDir
    Path folder;

    private String fetch(String url, Map<String, String> environment) throws IOException {
        Path file = folder.resolve("file");
        new Downloader(environment).fetch(url, file, 100);
        return Files.readString(file);
    }

    @Test
    void goesThroughTheEnvironmentsProxy() throws IOException {
        try (Server origin = new Server(exchange -> reply(exchange, 200, bytes("direct")));
                Server proxy = new Server(exchange -> {
                    if ("Basic bWU6c2VjcmV0".equals(exchange.getRequestHeaders().getFirst("Proxy-Authorization"))) {
                        reply(exchange, 200, bytes(exchange.getRequestURI().toString()));
                    } else {
                        reply(exchange, 407, "Proxy-Authenticate", "Basic realm=\"proxy\"");
                    }
                })) {
            String url = "http://" + origin.host() + "/a";
            String setting = "http://me:secret@" + proxy.host();
            assertThat(fetch(url, Map.of("http_proxy", setting))).isEqualTo(url);
            assertThat(fetch(url, Map.of("http_proxy", setting, "NO_PROXY", "other, localhost")))
                    .isEqualTo("direct");
        }
    }

    @Test
    void aPasswordGoesToItsOwnServerAndIntoNoMessage() throws IOException {
        try (Server other = new Server(exchange -> reply(
                        exchange,
                        200,
                        bytes("login " + exchange.getRequestHeaders().getFirst("Authorization"))));
                Server own = new Server(exchange -> {
                    if ("Basic bWU6c2VjcmV0".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                        reply(exchange, 302, "Location", "http://" + other.host() + "/b");
                    } else {
                        reply(exchange, 403, new byte[0]);
                    }
                })) {
            assertThat(fetch("http://me:secret@" + own.host() + "/a", Map.of())).isEqualTo("login null");
            assertThatThrownBy(() -> fetch("http://me:wrong@" + own.host() + "/a", Map.of()))
                    .hasMessageContaining("403")
                    .hasMessageNotContaining("wrong");
        }
    }

    @Test
    void aRedirectMayLeadToHttpsAndNeverAwayFromIt() throws IOException {
        assertThat(Urls.follow(URI.create("http://localhost/a"), "https://localhost/a"))
                .hasScheme("https");
        assertThatThrownBy(() -> Urls.follow(URI.create("https://localhost/a"), "http://localhost/a"))
                .hasMessageContaining("from https: to http:");
        try (Server server = new Server(
                exchange -> reply(exchange, 302, "Location", folder.toUri().toString()))) {
            assertThatThrownBy(() -> fetch("http://" + server.host() + "/a", Map.of()))
                    .hasMessageContaining("to file:");
        }
    }

    @Test
    void aPassingFaultIsTriedAgain() throws IOException {
        AtomicInteger requests = new AtomicInteger();
        try (Server server =
                new Server(exchange -> reply(exchange, requests.incrementAndGet() == 1 ? 503 : 200, bytes("there")))) {
            assertThat(fetch("http://" + server.host() + "/a", Map.of())).isEqualTo("there");
        }
    }
}
