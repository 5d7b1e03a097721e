package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.image.Compression;
import dev.bpftwin.kernels.internal.image.Limited;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the kernels out of a suite's {@code Packages} file. */
final class PackageIndex {
    static final long MAX_BYTES = 512L << 20;
    private static final Pattern KERNEL = Pattern.compile("linux-(image|binary|binary-unsigned|base|modules)-"
            + "(\\d{1,2}\\.\\d{1,2}[-+.][a-z0-9.+~-]{1,40})" + BuildQuery.FLAVOUR + "(-unsigned)?");
    private static final Pattern FIELD = Pattern.compile("(Package|Version|Filename|Size|SHA256): *(\\S+)\\s*");
    private static final Map<String, Pattern> VALID = Map.of(
            "Version", Pattern.compile("\\d{1,2}\\.\\d{1,2}\\S*"),
            "Filename", Pattern.compile("(?!.*\\.\\.)[\\w][\\w.+~/-]*"),
            "Size", Pattern.compile("\\d{1,10}"),
            "SHA256", Pattern.compile("[0-9a-f]{64}"));
    /** Where the image is, best first: since 6.19 {@code linux-image} only depends on the others. */
    private static final List<String> IMAGE_PACKAGES = List.of("binary", "binary-unsigned", "image-unsigned", "image");

    private PackageIndex() {}

    /** Returns the few fields of the few paragraphs that matter, in the same format. */
    static String condense(Path packages) throws IOException {
        StringBuilder kept = new StringBuilder();
        try (InputStream in = Files.newInputStream(packages);
                BufferedReader lines = new BufferedReader(new InputStreamReader(
                        new Limited(Compression.unpacked(in), MAX_BYTES), StandardCharsets.ISO_8859_1))) {
            boolean wanted = false;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith("Package:")) {
                    wanted = line.contains(BuildQuery.FLAVOUR);
                }
                if (wanted && (line.isEmpty() || FIELD.matcher(line).matches())) {
                    kept.append(line).append('\n');
                }
            }
        }
        return kept.toString();
    }

    static List<Build> parse(String condensed, String suite) {
        Map<String, Map<String, Map<String, String>>> byRelease = new LinkedHashMap<>();
        for (String paragraph : condensed.split("\n\n", -1)) {
            Map<String, String> fields = new HashMap<>();
            FIELD.matcher(paragraph).results().forEach(field -> fields.put(field.group(1), field.group(2)));
            Matcher name = KERNEL.matcher(fields.getOrDefault("Package", ""));
            if (name.matches() && isComplete(fields)) {
                byRelease
                        .computeIfAbsent(name.group(2), release -> new HashMap<>())
                        .put(name.group(1) + (name.group(3) == null ? "" : name.group(3)), fields);
            }
        }
        List<Build> builds = new ArrayList<>();
        byRelease.forEach((release, packages) -> {
            for (String kind : IMAGE_PACKAGES) {
                Map<String, String> image = packages.get(kind);
                if (image != null) {
                    List<Build.PackageFile> files = Stream.of(kind, "base", "modules")
                            .filter(packages::containsKey)
                            .map(packages::get)
                            .map(PackageIndex::file)
                            .toList();
                    builds.add(
                            new Build(release, KernelVersion.parse(image.getOrDefault("Version", "")), suite, files));
                    return;
                }
            }
        });
        return builds;
    }

    private static boolean isComplete(Map<String, String> fields) {
        return VALID.entrySet().stream()
                .allMatch(rule -> rule.getValue()
                        .matcher(fields.getOrDefault(rule.getKey(), ""))
                        .matches());
    }

    private static Build.PackageFile file(Map<String, String> fields) {
        return new Build.PackageFile(
                fields.getOrDefault("Filename", ""),
                Long.parseLong(fields.getOrDefault("Size", "")),
                fields.getOrDefault("SHA256", ""),
                fields.getOrDefault("Package", "").startsWith("linux-modules-"));
    }
}
