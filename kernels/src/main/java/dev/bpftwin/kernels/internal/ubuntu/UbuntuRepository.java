package dev.bpftwin.kernels.internal.ubuntu;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.debian.PackageIndex;
import dev.bpftwin.kernels.internal.debian.PlainArchive;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Repository;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kernels of one Ubuntu release. Each is two packages: the image, and the modules with the config. */
record UbuntuRepository(PlainArchive archive, String release, String codename) implements Repository {
    private static final String MAIN_ARCHIVE = "https://archive.ubuntu.com/ubuntu";
    private static final Path RELEASES = Path.of("/usr/share/distro-info/ubuntu.csv");
    private static final Map<String, String> CODENAMES =
            Map.of("20.04", "focal", "22.04", "jammy", "24.04", "noble", "26.04", "resolute");
    private static final Pattern KERNEL = Pattern.compile(
            "linux-(image-unsigned|image|modules)-(\\d{1,2}\\.\\d{1,2}\\.0-\\d{1,5}-[a-z][a-z0-9-]{0,30})");

    static UbuntuRepository of(String release, KernelOptions options) {
        String codename = Optional.ofNullable(CODENAMES.get(release))
                .or(() -> listedCodename(release))
                .orElseThrow(() -> new BadInputException("Ubuntu " + release + " is not a release that is known here; "
                        + "a newer package distro-info-data may have it"));
        String mirror =
                Repository.namedMirror(UbuntuQuery.DISTRIBUTION, options).orElse(MAIN_ARCHIVE);
        return new UbuntuRepository(
                new PlainArchive(mirror, PlainArchive.Publisher.UBUNTU, options.progress()), release, codename);
    }

    private static Optional<String> listedCodename(String release) {
        try {
            Matcher row = Pattern.compile("(?m)^" + Pattern.quote(release) + "(?: LTS)?,[^,]*,([a-z]+),")
                    .matcher(Files.readString(RELEASES));
            return row.find() ? Optional.of(row.group(1)) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    @Override
    public String location() {
        return archive.location();
    }

    /** Security updates are copied to the first of these. */
    @Override
    public List<List<String>> suites() {
        return List.of(List.of(codename + "-updates"), List.of(codename));
    }

    @Override
    public String fetchList(String suite, Path scratch) throws IOException {
        return PackageIndex.condense(archive.fetchIndex(suite, scratch), KERNEL.asMatchPredicate());
    }

    @Override
    public List<Build> parse(String list, String suite) {
        Map<String, Map<String, PackageIndex.Listed>> byKernel = new LinkedHashMap<>();
        for (PackageIndex.Listed listed : PackageIndex.parse(list)) {
            Matcher name = KERNEL.matcher(listed.name());
            if (name.matches()) {
                byKernel.computeIfAbsent(name.group(2), kernel -> new HashMap<>())
                        .put(name.group(1), listed);
            }
        }
        List<Build> builds = new ArrayList<>();
        byKernel.forEach((kernel, kinds) -> PackageIndex.first(kinds, List.of("image-unsigned", "image"))
                .ifPresent(image -> builds.add(new Build(
                        UbuntuQuery.DISTRIBUTION,
                        release + "/" + kernel,
                        image.version(),
                        suite,
                        PackageIndex.files(image, kinds, List.of("modules"))))));
        return builds;
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) throws IOException {
        archive.fetch(suite, file, to);
    }
}
