package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.image.Compression;
import dev.bpftwin.kernels.internal.image.Limited;
import dev.bpftwin.kernels.internal.source.Build;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a suite's {@code Packages} file. */
public final class PackageIndex {
    static final long MAX_BYTES = 512L << 20;
    private static final Pattern FIELD = Pattern.compile("(Package|Version|Filename|Size|SHA256): *(\\S+)\\s*");
    private static final Map<String, Pattern> VALID = Map.of(
            "Package", Pattern.compile("\\S+"),
            "Version", Pattern.compile("\\d{1,2}\\.\\d{1,2}\\S*"),
            "Filename", Pattern.compile("(?!.*\\.\\.)[\\w][\\w.+~/-]*"),
            "Size", Pattern.compile("\\d{1,10}"),
            "SHA256", Pattern.compile("[0-9a-f]{64}"));

    public record Listed(String name, KernelVersion version, Build.PackageFile file) {}

    private PackageIndex() {}

    /** Returns the few fields of the few paragraphs that matter, in the same format. */
    public static String condense(Path packages, Predicate<String> isWanted) {
        StringBuilder kept = new StringBuilder();
        try (InputStream in = Files.newInputStream(packages);
                BufferedReader lines = new BufferedReader(new InputStreamReader(
                        new Limited(Compression.unpacked(in), MAX_BYTES), StandardCharsets.ISO_8859_1))) {
            boolean wanted = false;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith("Package:")) {
                    wanted = isWanted.test(line.substring("Package:".length()).strip());
                }
                if (wanted && (line.isEmpty() || FIELD.matcher(line).matches())) {
                    kept.append(line).append('\n');
                }
            }
        } catch (IOException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
        return kept.toString();
    }

    public static List<Listed> parse(String condensed) {
        List<Listed> packages = new ArrayList<>();
        for (String paragraph : condensed.split("\n\n", -1)) {
            Map<String, String> fields = new HashMap<>();
            FIELD.matcher(paragraph).results().forEach(field -> fields.put(field.group(1), field.group(2)));
            if (isComplete(fields)) {
                String name = fields.getOrDefault("Package", "");
                packages.add(new Listed(
                        name,
                        KernelVersion.parse(fields.getOrDefault("Version", "")),
                        new Build.PackageFile(
                                fields.getOrDefault("Filename", ""),
                                Long.parseLong(fields.getOrDefault("Size", "")),
                                fields.getOrDefault("SHA256", ""),
                                name.startsWith("linux-modules-"))));
            }
        }
        return packages;
    }

    private static boolean isComplete(Map<String, String> fields) {
        return VALID.entrySet().stream()
                .allMatch(rule -> rule.getValue()
                        .matcher(fields.getOrDefault(rule.getKey(), ""))
                        .matches());
    }

    /** Returns the package of the first of some kinds that a build has. */
    public static Optional<Listed> first(Map<String, Listed> byKind, List<String> kinds) {
        return kinds.stream().map(byKind::get).filter(Objects::nonNull).findFirst();
    }

    /** Returns the file of an image, and then those of some other kinds that its build has. */
    public static List<Build.PackageFile> files(Listed image, Map<String, Listed> byKind, List<String> kinds) {
        return Stream.concat(Stream.of(image), kinds.stream().map(byKind::get).filter(Objects::nonNull))
                .map(Listed::file)
                .toList();
    }
}
