package dev.bpftwin.kernels.internal.rpm;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Where each distribution keeps its kernels. */
public enum RpmDistribution {
    ALMALINUX("https://repo.almalinux.org/almalinux", "%s/BaseOS/x86_64/os/"),
    ROCKY("https://dl.rockylinux.org/pub/rocky", "%s/BaseOS/x86_64/os/"),
    /** Its repository moves with each release, and a list of one line says where to. */
    AMAZON("https://cdn.amazonlinux.com", "al%s/core/mirrors/latest/x86_64/mirror.list"),
    FEDORA(
            "https://dl.fedoraproject.org/pub/fedora/linux",
            "updates/%s/Everything/x86_64/ releases/%s/Everything/x86_64/os/");

    private final String mainMirror;
    private final String folders;

    RpmDistribution(String mainMirror, String folders) {
        this.mainMirror = mainMirror;
        this.folders = folders;
    }

    public static Optional<RpmDistribution> named(String word) {
        return Stream.of(values())
                .filter(distribution -> distribution.word().equals(word))
                .findFirst();
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    String mainMirror() {
        return mainMirror;
    }

    /** Returns the repositories of a release within a mirror, that with the newest builds first. */
    List<String> folders(String release) {
        return List.of(folders.replace("%s", release).split(" ", -1));
    }
}
