package dev.bpftwin.kernels.internal.rpm;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.download.Downloader;
import dev.bpftwin.kernels.internal.download.Sha256;
import dev.bpftwin.kernels.internal.download.Urls;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Repository;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The kernels of one release of a distribution. The short list that is kept has a line for each of their packages. */
record RpmRepository(RpmDistribution publisher, String release, String mirror) implements Repository {
    private static final int MAX_SMALL_FILE_BYTES = 1 << 20;

    /** Amazon has a package for each series, as in kernel6.12. */
    private static final Pattern KERNEL = Pattern.compile("kernel(?:\\d+\\.\\d+)?(|-core|-modules-core|-modules)");

    private static final Pattern LINE =
            Pattern.compile("(\\S+) (\\d{1,2}\\.\\d{1,2}\\.\\d{1,4}-[\\w.+]{1,60}) (\\d{1,10}) ([0-9a-f]{64}) (\\S+)");

    @Override
    public String location() {
        return Urls.withoutPassword(mirror);
    }

    @Override
    public List<List<String>> suites() {
        return publisher.folders(release).stream().map(List::of).toList();
    }

    @Override
    public String fetchList(String suite, Path scratch) throws IOException {
        Path file = scratch.resolve("metadata");
        URI base = base(suite, file);
        download(base.resolve("repodata/repomd.xml"), file, MAX_SMALL_FILE_BYTES);
        RepoMetadata.Listed primary;
        try (InputStream in = Files.newInputStream(file)) {
            primary = RepoMetadata.primary(in);
        }
        download(follow(base, primary.location()), file, RepoMetadata.MAX_PACKED_BYTES);
        Sha256.require(file, primary.sha256(), "the list of " + suite);
        try (InputStream in = Files.newInputStream(file)) {
            return RepoMetadata.packages(in, KERNEL.asMatchPredicate()).stream()
                    .map(listed -> String.join(
                            " ",
                            listed.name(),
                            listed.version(),
                            listed.size(),
                            listed.sha256(),
                            Urls.withoutPassword(follow(base, listed.location()).toString())))
                    .collect(Collectors.joining("\n"));
        }
    }

    private URI base(String suite, Path file) throws IOException {
        URI folder = URI.create(mirror + "/" + suite);
        if (suite.endsWith("/")) {
            return folder;
        }
        download(folder, file, MAX_SMALL_FILE_BYTES);
        String first = Files.readString(file, StandardCharsets.ISO_8859_1)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElseThrow(() -> new BadInputException("it names no repository"));
        return follow(folder, first.endsWith("/") ? first : first + "/");
    }

    private static URI follow(URI from, String place) {
        try {
            return Urls.follow(from, place);
        } catch (IOException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public List<Build> parse(String list, String suite) {
        Map<String, Map<String, Build.PackageFile>> byVersion = new LinkedHashMap<>();
        list.lines().map(LINE::matcher).filter(Matcher::matches).forEach(line -> {
            Matcher name = KERNEL.matcher(line.group(1));
            if (name.matches()) {
                byVersion
                        .computeIfAbsent(line.group(2), version -> new TreeMap<>())
                        .put(
                                name.group(1),
                                new Build.PackageFile(
                                        line.group(5), Long.parseLong(line.group(3)), line.group(4), true));
            }
        });
        List<Build> builds = new ArrayList<>();
        byVersion.forEach((version, files) -> {
            // Where there is a kernel-core, the plain package only depends on the others.
            if (files.containsKey("-core")) {
                files.remove("");
            }
            if (files.containsKey("-core") || files.containsKey("")) {
                builds.add(new Build(
                        publisher.word(),
                        release + "/" + version,
                        KernelVersion.parse(version),
                        suite,
                        List.copyOf(files.values())));
            }
        });
        return builds;
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) throws IOException {
        download(URI.create(file.path()), to, file.size());
    }

    /** The list in the cache has no password, so the mirror's is put back into a URL on the mirror's own server. */
    private void download(URI url, Path to, long limit) throws IOException {
        String server = mirror.replaceFirst("(?<=[^/:])/.*", "") + "/";
        String plain = Urls.withoutPassword(server);
        String text = url.toString();
        new Downloader(System.getenv())
                .fetch(text.startsWith(plain) ? server + text.substring(plain.length()) : text, to, limit);
    }
}
