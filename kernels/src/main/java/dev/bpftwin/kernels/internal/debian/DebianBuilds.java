package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernels.internal.source.Build;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells from the names of Debian's packages which of them make up a kernel. */
final class DebianBuilds {
    private static final Pattern KERNEL = Pattern.compile("linux-(image|binary|binary-unsigned|base|modules)-"
            + "(\\d{1,2}\\.\\d{1,2}[-+.][a-z0-9.+~-]{1,40})" + BuildQuery.FLAVOUR + "(-unsigned)?");
    /** Where the image is, best first: since 6.19 {@code linux-image} only depends on the others. */
    private static final List<String> IMAGE_PACKAGES = List.of("binary", "binary-unsigned", "image-unsigned", "image");

    private DebianBuilds() {}

    static List<Build> in(List<PackageIndex.Listed> packages, String suite) {
        Map<String, Map<String, PackageIndex.Listed>> byRelease = new LinkedHashMap<>();
        for (PackageIndex.Listed listed : packages) {
            Matcher name = KERNEL.matcher(listed.name());
            if (name.matches()) {
                byRelease
                        .computeIfAbsent(name.group(2), release -> new HashMap<>())
                        .put(name.group(1) + (name.group(3) == null ? "" : name.group(3)), listed);
            }
        }
        List<Build> builds = new ArrayList<>();
        byRelease.forEach((release, kinds) -> PackageIndex.first(kinds, IMAGE_PACKAGES)
                .ifPresent(image -> builds.add(new Build(
                        Build.DEBIAN,
                        release,
                        image.version(),
                        suite,
                        PackageIndex.files(image, kinds, List.of("base", "modules"))))));
        return builds;
    }
}
