package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernels.internal.process.Tool;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What this machine already knows of Debian's mirrors. */
public final class KnownMirrors {
    /** Of the package python-apt-common, which Ubuntu installs. */
    private static final Path DESCRIPTION = Path.of("/usr/share/python-apt/templates/Debian.info");

    private static final Pattern BASE_URI = Pattern.compile("(?m)^BaseURI: *(https?://\\S+)");
    private static final Pattern SOURCE = Pattern.compile("(?m)^(\\S+) ([a-z-]+) main (\\S+):\\d+ (.*)$");
    private static final Pattern CODENAME =
            Pattern.compile("(?:buster|bullseye|bookworm|trixie|forky|duke|sid|stable|testing|unstable)(?:-[a-z-]+)?");
    private static final Pattern OWN_FILE = Pattern.compile(".*/(?:sources\\.list|debian\\.(?:sources|list))");
    private static final String NO_ORIGIN = "$(ORIGIN)";

    private KnownMirrors() {}

    /** Returns the URL of each of Debian's suites that apt is set up for. */
    static Map<String, String> debianSuitesOfApt() {
        // The first has only the sources whose lists were fetched, and for those it knows who published them.
        return debianSuites(targets() + "\n" + targets("--no-release-info"));
    }

    private static String targets(String... options) {
        List<String> command = new ArrayList<>(List.of("apt-get", "indextargets"));
        command.addAll(List.of(options));
        command.addAll(List.of("--format", "$(REPO_URI) $(RELEASE) $(COMPONENT) $(SOURCESENTRY) " + NO_ORIGIN));
        return Tool.run(Duration.ofSeconds(30), command).output();
    }

    /** Other publishers use Debian's codenames and paths too. So a source counts by its origin, or else by the file that it is in. */
    public static Map<String, String> debianSuites(String targets) {
        Map<String, Boolean> isDebians = new LinkedHashMap<>();
        Map<String, String> urls = new LinkedHashMap<>();
        for (Matcher source = SOURCE.matcher(targets); source.find(); ) {
            String origin = source.group(4);
            boolean seemsSo = origin.equals(NO_ORIGIN)
                    ? CODENAME.matcher(source.group(2)).matches()
                            && OWN_FILE.matcher(source.group(3)).matches()
                    : origin.equals("Debian") || origin.equals("Debian Backports");
            if (isDebians.computeIfAbsent(source.group(1) + " " + source.group(2), key -> seemsSo)) {
                urls.putIfAbsent(source.group(2), source.group(1).replaceFirst("/+$", ""));
            }
        }
        return urls;
    }

    /** Returns Debian's main archive, where a machine of another distribution has a description of it. */
    static Optional<String> described() {
        return describedIn(DESCRIPTION);
    }

    public static Optional<String> describedIn(Path file) {
        try {
            Matcher line = BASE_URI.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
            return line.find() ? Optional.of(line.group(1)) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
