package dev.bpftwin.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bpftwin.kernels.internal.debian.KnownMirrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KnownMirrorsTest {
    @Test
    void aThirdPartysSourceIsNotDebiansMirror() {
        assertThat(KnownMirrors.debianSuites("""
                https://java.example/deb/ bookworm main /etc/apt/sources.list:3 Artifactory
                https://java.example/deb/ bookworm main /etc/apt/sources.list:3 $(ORIGIN)
                https://vpn.example/debian/ bookworm main /etc/apt/sources.list.d/vpn.list:1 $(ORIGIN)
                http://ubuntu.example/ubuntu/ noble main /etc/apt/sources.list:1 $(ORIGIN)
                http://own.example/d/ bookworm main /etc/apt/sources.list.d/debian.sources:1 $(ORIGIN)
                http://own.example/b/ trixie-backports main /etc/apt/sources.list.d/more.list:1 Debian Backports
                """))
                .isEqualTo(Map.of("bookworm", "http://own.example/d", "trixie-backports", "http://own.example/b"));
    }

    @Test
    void anotherDistributionMayDescribeDebiansArchive(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("Debian.info");
        assertThat(KnownMirrors.describedIn(file)).isEmpty();
        Files.writeString(
                file, "Suite: {series}\nBaseURI: https://main.example/debian/\n\nBaseURI: https://security.example/\n");
        assertThat(KnownMirrors.describedIn(file)).hasValue("https://main.example/debian/");
    }
}
